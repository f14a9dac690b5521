using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>What QuickFIX needs to run a FIX 4.2 session on plain messages, with no generated classes.</summary>
internal sealed class QuickFixSetup : IMessageFactory
{
    public const string BeginString = "FIX.4.2";

    private static long made;

    public static QuickFixSetup Messages { get; } = new();

    /// <summary>QuickFIX finds sessions by id across the whole process, which may hold several nodes, so each id is made unique.</summary>
    public static SessionID NewId(string sender, string target) => new(BeginString, sender, target, $"{Interlocked.Increment(ref made)}");

    public static SessionSettings Settings(SessionID id, params IEnumerable<(string Name, string Value)> values)
    {
        var (settings, defaults) = (new SessionSettings(), new SettingsDictionary());
        foreach (var (name, value) in values.Concat([("NonStopSession", "Y"), ("UseDataDictionary", "N")]))
            defaults.SetString(name, value);
        settings.Set(defaults);
        settings.Set(id, new SettingsDictionary());
        return settings;
    }

    public ICollection<string> GetSupportedBeginStrings() => [BeginString];

    public Message Create(string beginString, string msgType) => FixFields.Create(msgType);

    public Message Create(string beginString, QuickFix.Fields.ApplVerID applVerId, string msgType) => FixFields.Create(msgType);

    public Group? Create(string beginString, string msgType, int groupCounterTag) => null;
}
