using System.Text.Json;
using Akka.Actor;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Which format this node may write while releases are mixed. The database records the latest that has been used, and shuts out every node
/// that cannot read it. So that number is raised before a new format is stored or submitted, and only when every member reads it.
/// </summary>
/// <param name="raiseStored">Raises the database's number to at least the one given, and gives what it then is.</param>
/// <param name="newest">The latest format that this node knows.</param>
internal sealed class ClusterFormat(Func<int, Task<int>> raiseStored, int newest = FormatVersion.Newest)
{
    private readonly Lock gate = new();
    private volatile int stored = FormatVersion.First;
    private volatile int readByAll = FormatVersion.First;

    /// <summary>For a node with no database and no fellow members.</summary>
    public static ClusterFormat Alone => new(Task.FromResult);

    /// <summary>The database's number, as last heard. It never falls.</summary>
    public int Stored => stored;

    /// <summary>The latest that may be used, after <see cref="TryRaiseAsync"/> if it is above <see cref="Stored"/>.</summary>
    public int Allowed => Math.Min(newest, Math.Max(stored, readByAll));

    /// <summary>Nothing that this node can write needs asking about.</summary>
    public bool IsCurrent => stored >= newest;

    public void NoteStored(int format)
    {
        lock (gate)
            stored = Math.Max(stored, format);
    }

    /// <param name="format">The lowest that any member announces.</param>
    public void NoteMembers(int format) => readByAll = format;

    /// <summary>False if a member cannot read the format, unless another node has raised it already.</summary>
    public async Task<bool> TryRaiseAsync(int format)
    {
        if (format > stored)
            NoteStored(await raiseStored(format <= Allowed ? format : FormatVersion.First));
        return format <= stored;
    }

    /// <summary>
    /// Calls <paramref name="store"/> now, unless the row is the first in its format. The actor is then sent a
    /// <see cref="FormatRaised"/> or a <see cref="FormatNotRaised"/>.
    /// </summary>
    public void BeforeStoring(byte[] row, IActorRef actor, Action store)
    {
        var format = FormatVersion.Of(row);
        if (format <= stored)
        {
            store();
            return;
        }

        _ = TryRaiseAsync(format).PipeTo(
            actor,
            success: isRaised => isRaised
                ? new FormatRaised(store)
                : new FormatNotRaised(new InvalidOperationException($"its row is in format {format}, which a member cannot read")),
            failure: error => new FormatNotRaised(error));
    }

    /// <summary>The sentence that refuses a request for a feature that some member lacks; null for any other request.</summary>
    public string? RefusalOf(Request request)
    {
        var allowed = Allowed;
        if (allowed == newest)
            return null;

        var writer = new ByteWriter();
        RequestFormat.Requests.Write(writer, request);
        if (request is PlaceRequest { Terms: var terms } && TermsFormat.FaultInFirstFormat(terms) != Fault.None)
            writer.Need(2, terms.Route == RouteStrategy.Directed ? "DirectedIso" : ValueFormat.OutsideVenue);
        return writer.Format <= allowed ? null
            : Refusal(JsonNamingPolicy.KebabCaseLower.ConvertName(writer.Feature!.Replace(nameof(Request), "")), writer.Format);
    }

    public string Refusal(string feature, int needed) => $"'{feature}' needs format {needed}, "
        + $"and a node of this cluster reads only format {Allowed}: send it again when every node has been upgraded.";
}

/// <summary>The row that was waiting may now be stored.</summary>
internal sealed record FormatRaised(Action Store) : INoSerializationVerificationNeeded;

/// <summary>The row that was waiting must not be stored: the database has failed, or an old node has just joined.</summary>
internal sealed record FormatNotRaised(Exception Cause) : INoSerializationVerificationNeeded;
