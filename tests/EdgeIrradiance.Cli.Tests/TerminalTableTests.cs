using EdgeIrradiance.Reports;

namespace EdgeIrradiance.Cli.Tests;

public class TerminalTableTests
{
    [Fact]
    public void A_row_is_one_line_of_plain_text_however_wide()
    {
        string name = $"[red]{new string('x', 200)}[/]";
        TextTable table = new TextTable(Column.Text("Name"), Column.Number("Score"))
            .Add($"{name}\e\n!", Cell.Number(1.25, "0.00", strong: true))
            .Add("short", Cell.Number(double.NaN));

        string[] lines = TerminalTable.Render(table).Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(4, lines.Length);
        Assert.StartsWith($"{name}  !", lines[2].TrimStart());
        Assert.EndsWith("1.25", lines[2]);
        Assert.Equal(lines[2].Length, lines[3].Length);
    }
}
