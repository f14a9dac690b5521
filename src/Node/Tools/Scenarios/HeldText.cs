using System.Text;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Text that may yet be printed or dropped. Past a limit it waits in a temporary file, so that memory stays bounded.</summary>
internal sealed class HeldText(int mostInMemory = 1 << 20) : IDisposable
{
    private readonly StringBuilder latest = new();
    private StreamWriter? earlier;

    public void Append(StringBuilder text)
    {
        if (latest.Append(text).Length <= mostInMemory)
            return;

        try
        {
            earlier ??= new StreamWriter(
                new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose),
                new UTF8Encoding(false),
                bufferSize: 1 << 16);
            earlier.Write(latest);
            earlier.Flush();
            latest.Clear();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"The transcript does not fit in {Path.GetTempPath()} ({error.Message}): use --quiet or --json, or set TMPDIR.", error);
        }
    }

    public void MoveTo(TextWriter output)
    {
        if (earlier is not null)
        {
            earlier.BaseStream.Position = 0;
            using var reader = new StreamReader(earlier.BaseStream, leaveOpen: true);
            var block = new char[1 << 16];
            for (int count; (count = reader.Read(block)) > 0;)
                output.Write(block, 0, count);
        }

        output.Write(latest);
        Dispose();
    }

    /// <summary>Drops the text. More may be appended afterwards.</summary>
    public void Dispose()
    {
        earlier?.BaseStream.Dispose();
        earlier = null;
        latest.Clear();
    }
}
