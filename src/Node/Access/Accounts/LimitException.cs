namespace Halftick.Node.Access.Accounts;

/// <summary>An account has reached one of its limits, and nothing was done.</summary>
/// <param name="reason">A word for programs.</param>
/// <param name="wait">When to try again; null if waiting does not help.</param>
internal sealed class LimitException(string reason, string advice, TimeSpan? wait = null) : Exception(advice)
{
    public const string RateLimit = "rate-limit";

    public string Reason => reason;

    public TimeSpan? Wait => wait;
}
