namespace Halftick.Node.Tools.Display;

/// <summary>The room that output has, in characters. Either is null if there is no limit, as in a file or a pipe.</summary>
internal readonly record struct Window(int? Width, int? Height);
