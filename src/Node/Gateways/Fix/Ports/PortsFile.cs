using System.Globalization;
using System.Text.Json;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Reads <c>--fix-ports</c>, strictly. No message repeats what may be a password.</summary>
internal static class PortsFile
{
    private const string Shape = """{"ports": [{"senderCompId": "ROUTER1", "account": "...", "password": "..."}]}""";

    public static FixPorts Read(string path, AccountBook accounts) =>
        JsonFile.Read(path, $"write {Shape}", root => PortsOf(root, path, accounts));

    private static FixPorts PortsOf(JsonElement root, string path, AccountBook accounts)
    {
        var file = JsonFile.FieldsOf(root, $"{path}: the file", "ports");
        if (file.GetValueOrDefault("ports") is not { ValueKind: JsonValueKind.Array } list)
            throw new BadInputException($"{path} has no list of ports: write {Shape}.");

        Dictionary<SessionName, (FixPort, string?)> ports = [];
        foreach (var (index, element) in list.EnumerateArray().Index())
        {
            var entry = new Entry(element, $"{path}: port {index + 1}");
            var terms = (entry.Port(accounts), entry.Password(isNeeded: accounts.Everyone is null));
            foreach (var session in entry.Sessions().Where(session => !ports.TryAdd(session, terms)))
                throw new BadInputException($"{path}: the session {session} is given twice: keep one.");
        }

        return new FixPorts(ports);
    }

    private sealed class Entry(JsonElement element, string where)
    {
        private readonly Dictionary<string, JsonElement> fields = JsonFile.FieldsOf(
            element, where, "senderCompId", "account", "password", "venues", "cancelOnDisconnect", "nodeLossGraceSeconds", "retailPort",
            "attribution", "defaultSlide", "minEach", "pegRestatements", "rateLimit", "standardTagsOnly", "ignoreUnknownTags",
            "noRetailMark", "resetTime");

        public IEnumerable<SessionName> Sessions()
        {
            var client = Text("senderCompId") is { } given && SessionName.IsClient(given)
                ? given
                : throw Bad("senderCompId", SessionName.ClientRule);
            var named = !fields.TryGetValue("venues", out var venues) ? FixPorts.UsualVenues
                : venues.ValueKind == JsonValueKind.Array && venues.GetArrayLength() > 0 ? venues.EnumerateArray().Select(VenueOf)
                : throw BadVenues();
            return named.Select(venue => new SessionName(client, venue));
        }

        public string? Password(bool isNeeded) => Text("password") switch
        {
            null when !isNeeded => null,
            [_, ..] password when password.All(character => character is >= ' ' and <= '~') => password,
            _ => throw Bad("password", "some printable ASCII text"),
        };

        public FixPort Port(AccountBook accounts)
        {
            var usual = new FixPort();
            var account = accounts.ByName(Text("account") ?? "") ?? throw Bad("account", "the name of one of the node's --accounts");
            var isRetail = Flag("retailPort") ?? usual.IsRetail;
            if (isRetail && !account.Caller.IsRetailMember)
                throw new BadInputException($"{where} is a retail port, but its account '{account.Name}' is not a retailMember.");
            return new FixPort
            {
                Account = account.Name,
                CancelOnDisconnect = Flag("cancelOnDisconnect") ?? usual.CancelOnDisconnect,
                NodeLossGraceSeconds = Number("nodeLossGraceSeconds") ?? usual.NodeLossGraceSeconds,
                IsRetail = isRetail,
                Attribution = Word<Attribution>("attribution") ?? usual.Attribution,
                DefaultSlide = Word<DefaultSlide>("defaultSlide") ?? usual.DefaultSlide,
                MinEach = Flag("minEach") ?? usual.MinEach,
                PegRestatements = Flag("pegRestatements") ?? usual.PegRestatements,
                RateLimit = Number("rateLimit") ?? usual.RateLimit,
                StandardTagsOnly = Flag("standardTagsOnly") ?? usual.StandardTagsOnly,
                IgnoreUnknownTags = Flag("ignoreUnknownTags") ?? usual.IgnoreUnknownTags,
                NoRetailMark = Flag("noRetailMark") ?? usual.NoRetailMark,
                ResetSecond = SecondOfDay("resetTime"),
            };
        }

        private int? SecondOfDay(string field) => Text(field) is not { } text ? null
            : TimeOnly.TryParseExact(text, ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
                ? (int)time.ToTimeSpan().TotalSeconds
                : throw Bad(field, "a time of day in UTC, such as \"00:00\" or \"21:30:00\",");

        // A dark pool can have any name but one that looks like a mistake for an exchange's.
        private Venue VenueOf(JsonElement given)
        {
            var name = JsonFile.TextOf(given).ToUpperInvariant();
            var venue = VenueCodes.TargetOf(name) ?? (Venue.TryParse(name, out var parsed) ? parsed : throw BadVenues());
            return !venue.IsKnown && Words.Near(name, [.. FixPorts.UsualVenues.Select(known => $"{known}")]) is { } meant
                ? throw new BadInputException($"{where} has {Words.Quoted(name)} in its 'venues'. Did you mean '{meant}'?")
                : venue;
        }

        private string? Text(string field) => fields.TryGetValue(field, out var value) ? JsonFile.TextOf(value) : null;

        private bool? Flag(string field) => JsonFile.FlagOf(fields, field, where);

        private int? Number(string field) => JsonFile.NumberOf(fields, field, where);

        private T? Word<T>(string field)
            where T : struct, Enum => Text(field) is not { } word ? null
                : Words.TryParse(word, out T value) ? value
                : throw Bad(field, $"one of {string.Join(", ", Words.All<T>())}");

        private BadInputException BadVenues() => Bad("venues", "a list of names, such as \"BZX\", \"EDGX\" and \"NYSE\",");

        private BadInputException Bad(string field, string rule) => new($"{where} must have {rule} for '{field}'.");
    }
}
