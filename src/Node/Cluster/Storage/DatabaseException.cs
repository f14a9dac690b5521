using System.Data.Common;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A failure of the database that Halftick finds, and not its driver.</summary>
internal sealed class DatabaseException(string message, bool isTransient = true, Exception? cause = null) : DbException(message, cause)
{
    public override bool IsTransient => isTransient;
}
