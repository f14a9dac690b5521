using System.Data.Common;
using Akka.Actor;
using Akka.Cluster;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Membership;

/// <summary>
/// How a joiner finds the members: by the addresses that they keep in the database, which unlike DNS is never out of date. The seed list
/// is for members that have recorded none, as the first release's do not.
/// </summary>
/// <param name="seeds">Empty for a lone node, which records nothing.</param>
/// <param name="alias">Another address of this node, by which the seed list may name it.</param>
internal sealed partial class Discovery(
    ActorSystem system, Database database, ILogger<Discovery> log, IReadOnlyList<HostPort> seeds, HostPort? alias)
{
    private static readonly TimeSpan BetweenChecks = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PingPatience = TimeSpan.FromSeconds(1);

    private readonly UniqueAddress self = Akka.Cluster.Cluster.Get(system).SelfUniqueAddress;
    private readonly AddressBook book = new(database);
    private bool hasWarned;

    public bool IsAlone => seeds.Count == 0;

    public bool IsSeed => seeds.Any(IsSelf);

    /// <summary>Call it before taking the lock, so that whoever sees the lock finds the address.</summary>
    public async Task RecordAsync(Roster roster, CancellationToken cancellation)
    {
        if (IsAlone)
            return;
        await UnlessRefusedAsync(async () =>
        {
            await book.RecordAsync(self.Uid, self.Address.AsHostPort(), cancellation);
            await book.PruneAsync((await roster.PresentAsync(cancellation)).Append(self.Uid).ToHashSet(), cancellation);
        });
    }

    /// <summary>Runs until cancelled, and records the address again if the database becomes a copy that lacks it.</summary>
    public async Task KeepRecordedAsync(CancellationToken cancellation)
    {
        while (!IsAlone)
        {
            await Task.Delay(BetweenChecks, cancellation);
            try
            {
                await UnlessRefusedAsync(() => book.RecordAsync(self.Uid, self.Address.AsHostPort(), cancellation));
            }
            catch (Exception error) when (database.IsFailure(error))
            {
                // The liveness monitor reports a lost database.
            }
        }
    }

    /// <summary>Whom to ask for admission, which is nobody while a member cannot be reached, and what is being waited for.</summary>
    /// <param name="present">The members whose locks are held.</param>
    public async Task<(IReadOnlyList<Address> Contacts, string Awaited)> FindAsync(IReadOnlySet<int> present, CancellationToken cancellation)
    {
        List<HostPort> recorded = [];
        await UnlessRefusedAsync(async () => recorded = await book.FindAsync(present, cancellation));
        recorded.RemoveAll(IsSelf);
        if (recorded.Count == 0)
            return ([.. seeds.Where(seed => !IsSelf(seed)).Select(AddressOf)], $"a seed node to answer ({string.Join(", ", seeds)})");

        // Akka downs both ends of a broken link, so a node that joined without reaching every member would take a healthy one with it.
        var answers = await Task.WhenAll(recorded.Select(member => AnswersAsync(member, cancellation)));
        return recorded.Where((_, index) => !answers[index]).ToList() is [_, ..] silent
            ? ([], $"every member to answer (no answer from {string.Join(", ", silent)})")
            : ([.. recorded.Select(AddressOf)], $"the members to admit it ({string.Join(", ", recorded)})");
    }

    [LoggerMessage(LogLevel.Warning, "Cannot use the table halftick_addresses in {Database} ({Cause}): nodes must join by --seed-node")]
    private static partial void LogRefused(ILogger log, string database, string cause);

    private Address AddressOf(HostPort at) => at.AsAddress(self.Address.Protocol, self.Address.System);

    private bool IsSelf(HostPort at) => AddressOf(at) == self.Address || (alias is { } own && AddressOf(at) == AddressOf(own));

    // A database user who may no longer make tables must not stop an upgrade.
    private async Task UnlessRefusedAsync(Func<Task> use)
    {
        try
        {
            await use();
        }
        catch (DbException error) when (error.SqlState is "42501" or "42P01")
        {
            if (!hasWarned)
                LogRefused(log, database.Description, error.Message.ReplaceLineEndings(" "));
            hasWarned = true;
        }
    }

    private async Task<bool> AnswersAsync(HostPort member, CancellationToken cancellation)
    {
        try
        {
            // When the connection is refused, Akka itself answers, with no subject.
            var guardian = system.ActorSelection(new RootActorPath(AddressOf(member)) / "user");
            return (await guardian.Ask<ActorIdentity>(new Identify(null), PingPatience, cancellation)).Subject is not null;
        }
        catch (AskTimeoutException)
        {
            return false;
        }
    }
}
