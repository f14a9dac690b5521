namespace Halftick.Node.Tools.Scenarios;

/// <summary>Is told of a run as it goes.</summary>
internal abstract class Reporter
{
    /// <summary>Whether it wants the ladders that a scenario without expectations ends with.</summary>
    public virtual bool ShowsBooks => false;

    public virtual void Started(Scenario scenario)
    {
    }

    public virtual void Played(IReadOnlyList<Step> steps)
    {
    }

    /// <summary>An <c>expect</c> line is about to be checked.</summary>
    public virtual void Expecting()
    {
    }

    public virtual void Held(Expectation expectation)
    {
    }

    public abstract void Ended(Verdict verdict);

    public abstract void Finished(Tally tally);

    /// <summary>Bad input ended the run, within <paramref name="scenario"/> if that is not null.</summary>
    public virtual void Stopped(Scenario? scenario, string error)
    {
    }
}
