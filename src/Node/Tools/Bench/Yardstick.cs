using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Bench;

/// <summary>Another engine's result. Its program takes a workload file as its one argument, and prints this as JSON.</summary>
internal sealed record Yardstick(double MessagesPerSecond, long Trades, long Shares, long Checksum)
{
    private const int MostOutput = 64 * 1024;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = true };

    public TradeTotals ToTotals() => new(Trades, Shares, Checksum);

    /// <summary>Writes the workload afresh, so that the program need only read its plainest form.</summary>
    public static async Task<Yardstick> RunAsync(string program, Workload workload, CancellationToken cancellation)
    {
        var path = Path.Combine(Path.GetTempPath(), $"halftick-workload-{Guid.NewGuid():N}.csv");
        try
        {
            WorkloadFile.Write(workload, path);
            return Parse(program, await OutputAsync(program, path, cancellation));
        }
        finally
        {
            if (File.Exists(path))
                File.Delete(path);
        }
    }

    private static async Task<string> OutputAsync(string program, string workloadPath, CancellationToken cancellation)
    {
        using var process = new Process { StartInfo = new ProcessStartInfo(program, [workloadPath]) { RedirectStandardOutput = true } };
        try
        {
            process.Start();
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw Error(program, "cannot be started. Give the path of an executable program");
        }

        try
        {
            var output = new char[MostOutput];
            var length = await process.StandardOutput.ReadBlockAsync(output, cancellation);
            if (length == MostOutput)
                throw Error(program, $"printed {MostOutput} characters or more. It must print one JSON object");
            await process.WaitForExitAsync(cancellation);
            return process.ExitCode == 0 ? new string(output, 0, length) : throw Error(program, $"failed with status {process.ExitCode}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private static Yardstick Parse(string program, string output)
    {
        try
        {
            return JsonSerializer.Deserialize<Yardstick>(output, Json) is { MessagesPerSecond: >= 1 and < double.MaxValue } result
                ? result
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw Error(
                program, $"printed {Words.Quoted(output.Trim())}. It must print JSON with messagesPerSecond, trades, shares and checksum");
        }
    }

    private static BadInputException Error(string program, string cause) => new($"--yardstick {Words.Quoted(program)} {cause}.");
}
