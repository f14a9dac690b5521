using System.Runtime.InteropServices;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Processes;

internal enum Signal
{
    /// <summary>SIGINT, as from Ctrl-C.</summary>
    Interrupt,

    /// <summary>SIGTERM.</summary>
    Terminate,

    /// <summary>SIGSTOP.</summary>
    Freeze,

    /// <summary>SIGCONT.</summary>
    Thaw,
}

internal static class Signals
{
    public static void SendTo(this Signal signal, int process)
    {
        if (OperatingSystem.IsWindows())
            throw new BadInputException("Stopping or freezing a node needs POSIX signals: use Linux or macOS.");

        // It fails only when the process has just gone, which leaves nothing to do.
        _ = Kill(process, signal switch
        {
            Signal.Interrupt => 2,
            Signal.Terminate => 15,
            Signal.Freeze => OperatingSystem.IsLinux() ? 19 : 17,
            _ => OperatingSystem.IsLinux() ? 18 : 19,
        });
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
