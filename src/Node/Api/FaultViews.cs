using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Api;

/// <summary>A fault to start. It replaces any that the venue has.</summary>
internal sealed record FaultBody(VenueFault Kind);

/// <param name="Kind">Left out when the venue has no fault.</param>
/// <param name="Since">When the fault began.</param>
internal sealed record FaultView(string Venue, VenueFault? Kind = null, DateTimeOffset? Since = null)
{
    /// <summary>The sentence that refuses a fault for a name that is no venue's.</summary>
    public static string NoSuchVenue(string name) =>
        $"{Words.Quoted(name)} is no exchange, and no symbol in use has a quote or dark shares of that name. "
        + Words.Suggest(
            name, [.. Engine.Venue.Exchanges.Select(each => $"{(Venue)each}"), .. Engine.Venue.OtherExchanges.Select(each => $"{each}")]);
}

/// <summary>The faults in force, in the order of their venues' names.</summary>
internal sealed record FaultList(IReadOnlyList<FaultView> Faults);
