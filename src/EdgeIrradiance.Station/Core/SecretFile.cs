namespace EdgeIrradiance.Station.Core;

/// <summary>Reads passwords, keys and certificates. A systemd credential with the file's name is read in the file's place.</summary>
internal static class SecretFile
{
    private const int MostChars = 1 << 20;

    /// <summary>The text of the file that <paramref name="setting"/> names.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static string Read(string file, string setting)
    {
        string path = CredentialFor(file) ?? file;
        try
        {
            using StreamReader reader = File.OpenText(path);
            char[] text = new char[(int)Math.Min(reader.BaseStream.CanSeek ? reader.BaseStream.Length : 0, MostChars)];
            return new string(text, 0, reader.ReadBlock(text));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Path.Exists(path) ? "cannot be read by this user" : "does not exist";
            throw new InputException(
                $"{setting} '{file}' {cause}. Give a file that the service may read, "
                + $"or pass it in with LoadCredential={Path.GetFileName(file)}:PATH.",
                error);
        }
    }

    /// <summary>The first line, without its line ending.</summary>
    /// <exception cref="InputException">The file cannot be read, or the line is empty.</exception>
    public static string ReadLine(string file, string setting) =>
        Read(file, setting).Split('\r', '\n')[0] is { Length: > 0 } line
            ? line
            : throw new InputException($"{setting} '{file}' is empty. Put the secret on its first line.");

    private static string? CredentialFor(string file) =>
        Environment.GetEnvironmentVariable("CREDENTIALS_DIRECTORY") is { Length: > 0 } folder
        && Path.Combine(folder, Path.GetFileName(file)) is var credential && File.Exists(credential)
            ? credential
            : null;
}
