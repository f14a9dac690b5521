using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Host.WebConsole;

/// <summary>Plays a scenario for whoever wants to step through it. The node's own market is not touched.</summary>
internal static class ScenarioEndpoints
{
    // A few hundred bytes can ask for a tenth of a second's work, so scenarios take turns and leave the other cores to the market.
    private static readonly SemaphoreSlim Turn = new(1);

    public static void MapScenarios(this RouteGroupBuilder v1) => v1.MapPost("scenarios", PlayAsync).Allow(Audience.Accounts)
        .Accepts<ScenarioBody>("application/json").WithTags("Market").WithName("playScenario")
        .WithSummary("Play a scenario on a private market")
        .WithDescription("Answers with each command's explained events, and the books as it left them. Nothing is stored.");

    private static async Task<PlayedScenario> PlayAsync(HttpRequest request, CancellationToken cancellation)
    {
        var body = await request.ReadAsync<ScenarioBody>();
        await Turn.WaitAsync(cancellation);
        try
        {
            var played = await Walkthrough.PlayAsync(body.Text, cancellation);
            await request.HttpContext.Lease().NeedAsync(
                played.Steps.Sum(step => ((long)step.Events.Count * RequestMemory.EventBytes) + step.Books.Sum(RequestMemory.BytesOf)),
                cancellation);
            return played;
        }
        catch (BadInputException error)
        {
            throw ProblemException.BadRequest(error.Message);
        }
        finally
        {
            Turn.Release();
        }
    }
}
