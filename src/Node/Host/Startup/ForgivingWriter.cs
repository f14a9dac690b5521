using System.Text;

namespace Halftick.Node.Host.Startup;

/// <summary>Drops what cannot be written, as on a full disk, and carries on when it can.</summary>
internal sealed class ForgivingWriter(TextWriter inner) : TextWriter
{
    private static int isStandardErrorWrapped;

    public override Encoding Encoding => inner.Encoding;

    /// <summary>The console's logger writes on a thread of its own, where an exception would abort the process.</summary>
    public static void WrapStandardError()
    {
        if (Interlocked.Exchange(ref isStandardErrorWrapped, 1) == 0)
            Console.SetError(new ForgivingWriter(Console.Error));
    }

    public static void Try(Action write)
    {
        try
        {
            write();
        }
        catch (IOException)
        {
            // There is nowhere to say so.
        }
    }

    public override void Write(char value) => Try(() => inner.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => inner.Write(buffer, index, count));

    public override void Write(string? value) => Try(() => inner.Write(value));

    public override void WriteLine(string? value) => Try(() => inner.WriteLine(value));

    public override void Flush() => Try(inner.Flush);
}
