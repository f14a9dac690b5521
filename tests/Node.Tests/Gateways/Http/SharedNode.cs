namespace Halftick.Node.Tests.Gateways.Http;

/// <summary>The tests that need only a symbol of their own share one node.</summary>
[CollectionDefinition(nameof(SharedNode))]
public sealed class SharedNode : ICollectionFixture<TestNode>
{
    private static int symbols;

    public static string NewSymbol() => $"T{Interlocked.Increment(ref symbols)}";
}
