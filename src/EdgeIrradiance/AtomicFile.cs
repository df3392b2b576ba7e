namespace EdgeIrradiance;

/// <summary>Replaces a file so that a crash or a power cut leaves the old content or the new, never a part.</summary>
internal static class AtomicFile
{
    /// <summary>Writes beside <paramref name="path"/> and renames. With <paramref name="durable"/> the bytes reach the disk first.</summary>
    public static void Write(string path, Action<Stream> write, bool durable = true)
    {
        string partial = path + ".partial";
        var stream = new FileStream(partial, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
        try
        {
            using (stream)
            {
                write(stream);
                stream.Flush(durable);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch
        {
            File.Delete(partial);
            throw;
        }
    }
}
