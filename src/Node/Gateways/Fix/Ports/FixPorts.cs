using System.Security.Cryptography;
using Halftick.Node.Access.Accounts;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Who may log on, with what password, and on what terms.</summary>
internal sealed class FixPorts(IReadOnlyDictionary<SessionName, (FixPort Port, string? Password)> ports)
{
    /// <summary>The venues of a port that names none.</summary>
    public static IEnumerable<Venue> UsualVenues => Venue.Exchanges.Select(exchange => (Venue)exchange).Concat(Venue.OtherExchanges);

    /// <summary>Those that are listed before they have been used, which are the ones at the four exchanges.</summary>
    public IEnumerable<SessionName> Sessions => ports.Keys.Where(name => name.Venue.Exchange is not null);

    /// <summary>For a node with no ports file. Where there are accounts there are none, as these need no password.</summary>
    public static FixPorts Usual(AccountBook accounts) => new(Enumerable.Range(1, accounts.Everyone is null ? 0 : 4)
        .SelectMany(number => UsualVenues.Select(venue => new SessionName($"CLIENT{number}", venue)))
        .ToDictionary(name => name, _ => (new FixPort(), (string?)null)));

    public bool Has(SessionName name) => ports.ContainsKey(name);

    /// <summary>Null for an unknown session or a wrong password.</summary>
    public FixPort? Admit(SessionName name, string password) => ports.TryGetValue(name, out var entry)
        && (entry.Password is null || CryptographicOperations.FixedTimeEquals(ApiKey.Hash(entry.Password), ApiKey.Hash(password)))
            ? entry.Port
            : null;
}
