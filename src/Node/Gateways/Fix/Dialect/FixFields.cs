using System.Globalization;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using QuickFix;
using QuickFix.Fields;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Reads one field of a message exactly, or refuses it by its tag; and writes one.</summary>
internal static class FixFields
{
    private const int MostDigits = 28;
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

    private static readonly string[] TimeFormats = ["yyyyMMdd-HH:mm:ss", "yyyyMMdd-HH:mm:ss.FFFFFFF"];

    public static string? Find(this FieldMap fields, int tag) => fields.IsSetField(tag) ? fields.GetString(tag) : null;

    public static string Type(this Message message) => message.Header.GetString(Tag.MsgType);

    public static string Need(this FieldMap fields, int tag) =>
        fields.Find(tag) ?? throw new RequestRefusedException(Reason.Other($"Tag {tag} is missing."));

    public static RequestRefusedException Refuse(this FieldMap fields, int tag, string why) =>
        new(Reason.Other($"Tag {tag}={Words.Quoted(fields.Find(tag) ?? "")}: {why}"));

    /// <summary>None when left out.</summary>
    public static Engine.Price Price(this FieldMap fields, int tag) => fields.Checked(tag, dollars => Api.Fields.Price("price", dollars));

    public static Engine.Price Offset(this FieldMap fields, int tag) =>
        fields.Checked(tag, dollars => Api.Fields.Offset("offset", dollars));

    public static Engine.Quantity? Shares(this FieldMap fields, int tag, int least) => fields.Number(tag) switch
    {
        null => null,
        { } shares when decimal.IsInteger(shares) && shares >= least && shares <= Engine.Quantity.Largest.Shares => (int)shares,
        _ => throw fields.Refuse(tag, $"It must be a whole number of shares, from {least} to 999,999."),
    };

    /// <summary>In UTC; null if it is no time. Digits beyond a tick are dropped.</summary>
    public static DateTime? TimeIn(string text) => DateTime.TryParseExact(
        text.AsSpan(0, Math.Min(text.Length, TimeFormats[^1].Length)), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None,
        out var time) ? time : null;

    public static Message Create(string type)
    {
        var message = new Message();
        message.Header.With(Tag.MsgType, type);
        return message;
    }

    /// <summary>Sets a field, unless its value is null.</summary>
    public static T With<T>(this T fields, int tag, string? value)
        where T : FieldMap
    {
        if (value is not null)
            fields.SetField(new StringField(tag, value));
        return fields;
    }

    public static T With<T>(this T fields, int tag, decimal? value)
        where T : FieldMap => fields.With(tag, value?.ToString(CultureInfo.InvariantCulture));

    public static T With<T>(this T fields, int tag, DateTimeOffset time)
        where T : FieldMap => fields.With(tag, time.UtcDateTime.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture));

    // More digits than a decimal holds would be rounded, which could put a price on the tick.
    private static decimal? Number(this FieldMap fields, int tag) => fields.Find(tag) is not { } text ? null
        : text.Length <= MostDigits
            && decimal.TryParse(text, Plain, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw fields.Refuse(tag, "It must be a decimal number.");

    private static Engine.Price Checked(this FieldMap fields, int tag, Func<decimal, Engine.Price> convert)
    {
        try
        {
            return fields.Number(tag) is { } dollars ? convert(dollars) : Engine.Price.None;
        }
        catch (RefusalException refusal)
        {
            throw fields.Refuse(tag, refusal.Message);
        }
    }
}
