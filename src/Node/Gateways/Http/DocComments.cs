using System.Reflection;
using System.Xml.Linq;

namespace Halftick.Node.Gateways.Http;

/// <summary>
/// The documentation comments of the API's types. ASP.NET's own generator passes over internal types, which all of ours are.
/// </summary>
internal static class DocComments
{
    private static readonly Dictionary<string, string> Summaries = Load(Path.Combine(AppContext.BaseDirectory, "halftick.xml"));

    public static string? Of(MemberInfo member) => Summaries.GetValueOrDefault(
        member is Type type ? $"T:{type.FullName}" : $"P:{member.DeclaringType!.FullName}.{member.Name}");

    private static Dictionary<string, string> Load(string path) => !File.Exists(path) ? [] : XDocument.Load(path).Descendants("summary")
        .Select(summary => (Name: summary.Parent!.Attribute("name")!.Value, Text: string.Concat(summary.Nodes().Select(Markdown))))
        .DistinctBy(member => member.Name)
        .ToDictionary(
            member => member.Name, member => string.Join(' ', member.Text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)));

    private static string Markdown(XNode node) => node switch
    {
        XElement element when element.Attribute("cref")?.Value.Split('.')[^1] is [var first, .. var rest] =>
            $"`{char.ToLowerInvariant(first)}{rest}`",
        XElement element => $"`{element.Value}`",
        XText text => text.Value,
        _ => "",
    };
}
