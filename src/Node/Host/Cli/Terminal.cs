using System.Globalization;
using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;
using Spectre.Console;

namespace Halftick.Node.Host.Cli;

/// <summary>
/// Where a command reads and writes: results go to <paramref name="Out"/>, and progress and errors to <paramref name="Error"/>.
/// </summary>
/// <param name="IsInteractive">A person is watching, so colour and progress bars are welcome.</param>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Out, TextWriter Error, bool IsInteractive)
{
    private static readonly JsonSerializerOptions Json = new(ApiJson.Default.Options) { TypeInfoResolver = null };

    public static Terminal Standard { get; } =
        new(Console.OpenStandardInput, Console.Out, Console.Error, !Console.IsOutputRedirected && !Console.IsErrorRedirected)
        {
            Variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
                .ToDictionary(name => name, name => Environment.GetEnvironmentVariable(name) ?? ""),
            Measure = () => Console.IsOutputRedirected ? default : (Console.WindowWidth, Console.WindowHeight),
        };

    /// <summary>The environment variables.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>The size of the terminal that <see cref="Out"/> goes to, in characters; zero if it has none.</summary>
    public Func<(int Width, int Height)> Measure { get; init; } = () => default;

    /// <summary>The variable COLUMNS sets its width, for a pipe too.</summary>
    public Window Window
    {
        get
        {
            var (width, height) = Measure();
            if (int.TryParse(Variables.GetValueOrDefault("COLUMNS"), CultureInfo.InvariantCulture, out var columns) && columns > 0)
                width = columns;
            return new Window(width > 0 ? Math.Max(width, Wrapping.Narrowest) : null, height > 0 ? height : null);
        }
    }

    /// <summary><see cref="Out"/> for whole lines that people read, which are wrapped to the window.</summary>
    public TextWriter Text => Fitted(Out);

    /// <summary>The same for <see cref="Error"/>.</summary>
    public TextWriter ErrorText => IsInteractive ? Fitted(Error) : Error;

    /// <summary>The file at <paramref name="path"/>, or standard input for <c>-</c>.</summary>
    public TextFile OpenText(string path) => path == "-" ? TextFile.From(OpenInput(), "standard input") : TextFile.Open(path);

    public CancellationToken WhenInputCloses()
    {
        var closed = new CancellationTokenSource();
        new Thread(() =>
        {
            OpenInput().CopyTo(Stream.Null);
            closed.Cancel();
        })
        { IsBackground = true }.Start();
        return closed.Token;
    }

    /// <summary><see cref="Out"/> with colour and cursor movement; null unless a person is watching on a terminal that has them.</summary>
    public IAnsiConsole? Screen() =>
        IsInteractive && AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Out) }) is { Profile.Capabilities.Ansi: true } console
            ? console
            : null;

    /// <summary>Prints a report on one line, in the JSON style of the API.</summary>
    public void WriteJson<T>(T report) => Out.WriteLine(JsonSerializer.Serialize(report, Json));

    private TextWriter Fitted(TextWriter writer) => Window.Width is { } width ? new WrappingWriter(writer, width) : writer;
}
