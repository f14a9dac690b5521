using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>
/// A run as JSON Lines: the API's events, each with the line that caused it, between a <c>scenario</c> and a <c>verdict</c>. Times, event
/// numbers and accounts are left out, so that a file prints the same every time and on any node.
/// </summary>
internal sealed class JsonReporter : Reporter, IDisposable
{
    private static readonly string[] LeftOut = ["time", "number", "commandNumber", "due", "lands", "account", "makerAccount"];

    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly TextWriter output;
    private readonly bool quiet;
    private readonly Utf8JsonWriter json;
    private readonly JsonTypeInfo<EventView> eventFormat;
    private int line;

    /// <param name="quiet">Only failed verdicts and the summary.</param>
    public JsonReporter(TextWriter output, bool quiet)
    {
        (this.output, this.quiet, json) = (output, quiet, new Utf8JsonWriter(buffer));
        var options = new JsonSerializerOptions(ApiJson.Default.Options) { TypeInfoResolver = ApiJson.Default.WithAddedModifier(Adapt) };
        eventFormat = (JsonTypeInfo<EventView>)options.GetTypeInfo(typeof(EventView));
    }

    public override void Started(Scenario scenario)
    {
        if (!quiet)
            Write("scenario", () => WritePlace(scenario, scenario.Line));
    }

    public override void Played(IReadOnlyList<Step> steps)
    {
        foreach (var step in quiet ? [] : steps)
        {
            line = step.Statement.Line;
            foreach (var fact in step.Events)
            {
                JsonSerializer.Serialize(json, fact, eventFormat);
                EndLine();
            }
        }

        Print();
    }

    public override void Ended(Verdict verdict)
    {
        if (quiet && verdict.Failure is null)
            return;
        Write("verdict", () =>
        {
            json.WriteBoolean("passed", verdict.Failure is null);
            WritePlace(verdict.Scenario, verdict.Failure?.Line ?? verdict.Scenario.Line);
            if (verdict.Failure is { } failure)
            {
                json.WriteString("expected", failure.Expected);
                json.WriteString("actual", failure.Actual);
            }
        });
    }

    public override void Finished(Tally tally) => Write("summary", () =>
    {
        json.WriteNumber("passed", tally.Passed);
        json.WriteNumber("failed", tally.Failed);
    });

    public void Dispose() => json.Dispose();

    private void Adapt(JsonTypeInfo type)
    {
        if (type.Type != typeof(EventView))
            return;

        foreach (var property in type.Properties.Where(property => LeftOut.Contains(property.Name)))
            property.ShouldSerialize = (_, _) => false;
        var cause = type.CreateJsonPropertyInfo(typeof(int), "line");
        cause.Get = _ => line;
        type.Properties.Add(cause);
    }

    private void WritePlace(Scenario scenario, int at)
    {
        json.WriteString("title", scenario.Title);
        json.WriteString("file", scenario.File);
        json.WriteNumber("line", at);
    }

    private void Write(string kind, Action fields)
    {
        json.WriteStartObject();
        json.WriteString("event", kind);
        fields();
        json.WriteEndObject();
        EndLine();
        Print();
    }

    private void EndLine()
    {
        json.Flush();
        json.Reset();
        buffer.Write("\n"u8);
    }

    private void Print()
    {
        output.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
        buffer.ResetWrittenCount();
    }
}
