namespace Halftick.Node.Formats.Binary;

/// <summary>
/// A stored record can have a good checksum and still not fit the state before it, as after a restore that mixed two databases. The code
/// that applies records trusts them, for speed, and so fails on such a one in any of these ways.
/// </summary>
internal static class Misfit
{
    public static bool Explains(Exception error) => error
        is InvalidOperationException or ArgumentException or KeyNotFoundException or IndexOutOfRangeException or NullReferenceException
        or ArithmeticException;
}
