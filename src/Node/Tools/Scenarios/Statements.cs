using Halftick.Node.Api;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>One line of a scenario file.</summary>
internal abstract record Statement
{
    public int Line { get; set; }

    /// <summary>As it was written, without its comment.</summary>
    public string Text { get; set; } = "";
}

internal sealed record ScenarioStart(string Title) : Statement;

/// <summary>A statement that the market must accept.</summary>
/// <param name="Settings">Null if it only names the symbol or venue for the lines that follow.</param>
internal sealed record SetUp(ApiCommand? Settings, Symbol? Symbol = null) : Statement;

/// <summary>A statement that the market may reject, and that expectations can be about.</summary>
internal sealed record CommandStatement(ApiCommand Command) : Statement;

/// <param name="Size">Null when it is left out.</param>
/// <param name="Price">Null for an empty side.</param>
internal readonly record struct QuotedSide(long? Size, decimal? Price);
