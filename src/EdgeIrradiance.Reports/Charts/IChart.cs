using EdgeIrradiance.Reports.Html;

namespace EdgeIrradiance.Reports.Charts;

/// <summary>Something that a figure can show.</summary>
internal interface IChart
{
    ChartAxis X { get; }

    ChartAxis Y { get; }

    /// <summary>The plot and its tick labels as SVG, laid out for this size in pixels.</summary>
    Markup Draw(int width, int height);

    Markup Legend();
}
