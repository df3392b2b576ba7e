namespace EdgeIrradiance.Cli;

/// <summary>Everything that is not a result goes to standard error, so that results can be piped.</summary>
internal static class Terminal
{
    public static void Note(string message) => Console.Error.WriteLine(message);

    public static void Warn(string message) => Console.Error.WriteLine($"warning: {message}");

    public static void Error(string message) => Console.Error.WriteLine($"error: {message}");
}
