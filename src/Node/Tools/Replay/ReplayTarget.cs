using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>Where a file's orders go.</summary>
/// <param name="Symbol">Null leaves it to the file. Of a file that names its symbols, only this one is played.</param>
/// <param name="IsLive">The market is a node's, where others trade and what is sent stays.</param>
internal sealed record ReplayTarget(Exchange Exchange, Symbol? Symbol, bool IsLive)
{
    /// <summary>The file names one symbol, which is played as <see cref="Symbol"/>.</summary>
    public bool Renames { get; init; }

    /// <summary>A quote file's rows for the four exchanges are played too, as outside venues.</summary>
    public bool WithCboeQuotes { get; init; }

    /// <summary>What a quote file's sizes count. Null leaves it to the dates.</summary>
    public SizeUnit? SizeUnit { get; init; }

    /// <summary>The file has several instruments and names none, so each is called by its number.</summary>
    public bool ByInstrument { get; init; }

    public bool Plays(Symbol symbol) => Symbol is null || Symbol == symbol || Renames;

    /// <summary>The symbol for a file whose rows name none. Its name starts with it, as in AAPL_2012-06-21_message_50.csv.</summary>
    public Symbol SymbolFor(TextFile file)
    {
        if (Symbol is { } chosen)
            return chosen;
        var name = Path.GetFileName(file.Name);
        if (Engine.Symbol.TryParse(name.Split(name.Contains('_') ? '_' : '.')[0], out var named))
            return named;
        return IsLive
            ? throw new BadInputException($"{file.Name}: the name does not start with a symbol. Give one with --symbol.")
            : Engine.Symbol.Parse("ABC");
    }
}
