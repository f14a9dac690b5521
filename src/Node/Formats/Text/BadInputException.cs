namespace Halftick.Node.Formats.Text;

/// <summary>Something that the user can put right. The command line prints the message alone and exits with status 2.</summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
