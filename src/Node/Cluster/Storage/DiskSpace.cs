namespace Halftick.Node.Cluster.Storage;

/// <summary>The room on the disk that holds a data folder.</summary>
/// <param name="measure">Gives the bytes that are free and that there are, in place of the system's figures.</param>
internal sealed class DiskSpace(string folder, Func<(long Free, long Total)?>? measure = null)
{
    private const long Megabyte = 1024 * 1024, Plenty = 1024 * Megabyte;

    private long warnBelow = long.MaxValue;

    public bool IsFull => Measure() is { Free: < Megabyte };

    /// <summary>Warns when less than a tenth and less than 1 GiB is free, and again each time that what is left has halved.</summary>
    public string? TakeWarning()
    {
        if (Measure() is not var (free, total))
            return null;

        var low = Math.Min(Plenty, total / 10);
        warnBelow = free >= 2 * low ? long.MaxValue : warnBelow;
        if (free >= Math.Min(low, warnBelow))
            return null;
        warnBelow = free < Megabyte ? 0 : free / 2;
        return $"The disk of the data folder {folder} has {free / Megabyte} MiB free, of {total / Megabyte}. Trading stops when it is full";
    }

    private (long Free, long Total)? Measure()
    {
        if (measure is not null)
            return measure();
        try
        {
            var drive = new DriveInfo(folder);
            return drive.TotalSize > 0 ? (drive.AvailableFreeSpace, drive.TotalSize) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
