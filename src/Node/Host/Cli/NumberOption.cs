using System.CommandLine;

namespace Halftick.Node.Host.Cli;

/// <summary>An option that takes a whole number within limits, and names them when it is given another.</summary>
internal sealed class NumberOption : Option<string>
{
    private readonly int least, most, usual;

    /// <param name="meaning">Without a full stop: the usual value follows it.</param>
    public NumberOption(string name, string meaning, int least, int most, int usual)
        : base(name)
    {
        (this.least, this.most, this.usual) = (least, most, usual);
        (HelpName, Description) = ("N", $"{meaning} ({usual}).");
    }

    public int Of(ParseResult parsed) => parsed.Number(this, least, most) ?? usual;
}
