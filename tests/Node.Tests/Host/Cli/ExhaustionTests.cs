using Halftick.Node.Host.Cli;

namespace Halftick.Node.Tests.Host.Cli;

public class ExhaustionTests
{
    [Theory]
    [InlineData(typeof(IOException), "Reading or writing failed: No room.")]
    [InlineData(typeof(UnauthorizedAccessException), "Reading or writing failed: No room.")]
    [InlineData(typeof(OutOfMemoryException), "The input needs more memory than this process may have: use part of it.")]
    public async Task Running_out_of_disk_memory_or_permission_is_one_sentence(Type failure, string sentence)
    {
        using var error = new StringWriter();
        using var output = new FailingWriter((Exception)Activator.CreateInstance(failure, "No room")!);

        var status = await HalftickCommand.RunAsync(["examples"], new Terminal(() => Stream.Null, output, error, IsInteractive: false));

        Assert.Equal((2, $"halftick: {sentence}"), (status, error.ToString().TrimEnd()));
    }

    private sealed class FailingWriter(Exception failure) : TextWriter
    {
        public override System.Text.Encoding Encoding => System.Text.Encoding.UTF8;

        public override void Write(char value) => throw failure;
    }
}
