namespace Halftick.Node.Tests.Checks;

public sealed class SharedDataTests : IDisposable
{
    private readonly ScratchFolder shared = new();

    public void Dispose() => shared.Dispose();

    [Fact]
    public void A_file_that_is_there_is_found() => Assert.Equal(shared.File("tape.csv", ""), SharedData.Need("tape.csv", shared.File("")));

    [Fact]
    public void A_folder_that_lacks_the_file_fails_the_test() =>
        Assert.Contains("tape.csv", Assert.Throws<Xunit.Sdk.TrueException>(() => SharedData.Need("tape.csv", shared.File(""))).Message);

    [Fact]
    public void With_no_folder_the_test_skips_and_says_what_it_needs() =>
        Assert.Contains("tape.csv", Assert.Throws<SkipException>(() => SharedData.Need("tape.csv", shared.File("absent"))).Message);
}
