using System.CommandLine;
using System.IO.Compression;

namespace EdgeIrradiance.Cli;

/// <summary>Where a command's result goes: a file, or standard output.</summary>
internal static class Output
{
    public static Option<string> CreateOption(string description = "Write to this file instead of standard output; a name ending in .gz is packed.") =>
        new("--out") { Description = description, HelpName = "FILE" };

    /// <summary>Fails before any long work if <paramref name="path"/> cannot be a new file, or is one of the command's inputs.</summary>
    public static void Check(string? path, params IEnumerable<string?> inputs)
    {
        if (path is null or "-")
        {
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"Cannot write to '{path}', which is not a file name. Name a file.");
        }

        string full = Path.GetFullPath(path);
        if (!Directory.Exists(Path.GetDirectoryName(full)))
        {
            throw new InputException($"Cannot write {path}: its folder does not exist. Create the folder, or choose another path.");
        }

        if (inputs.Any(input => !string.IsNullOrEmpty(input) && Path.GetFullPath(input) == full))
        {
            throw new InputException($"{path} is also an input, and would be overwritten. Choose another name for the result.");
        }
    }

    /// <summary>
    /// Writes to <paramref name="path"/>, or to standard output if that is null or "-". A failure leaves an existing file as it was.
    /// </summary>
    public static void Write(string? path, Action<Stream> write)
    {
        Check(path);
        if (path is null or "-")
        {
            using var standardOutput = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
            write(standardOutput);
        }
        else if (MustWriteInPlace(path))
        {
            using var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            WriteAsNamed(path, stream, write);
        }
        else
        {
            AtomicFile.Write(path, stream => WriteAsNamed(path, stream, write), durable: false);
        }
    }

    // Renaming would replace a link, a device or a pipe itself. The last two show as files of no length.
    private static bool MustWriteInPlace(string path) => new FileInfo(path) is { Exists: true } file && (file.LinkTarget is not null || file.Length == 0);

    private static void WriteAsNamed(string path, Stream stream, Action<Stream> write)
    {
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            using var packed = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            write(packed);
        }
        else
        {
            write(stream);
        }
    }
}
