using System.Security.Cryptography;
using System.Text;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Tests.Tools.Bench;

public class WorkloadTests
{
    // The digests and totals come from an independent generator, written in Python.
    [Theory]
    [InlineData(3_000, 7, 91, 9_927, 99_266_255, "2c9b44c69b56b814d1d2f7d67acedc0f87f61fce77bfdfc9776b49aed1e06715")]
    [InlineData(20_000, 1, 783, 73_442, 734_419_004, "e15b82ac8952b9086cc9de7d22985305ddad8f8631c379c56fd22c433a196650")]
    [InlineData(2_000_000, 1, 101_278, 9_345_994, 93_321_866_982, "b46cdd5315d10aeffdd3c87b2ee5ede0f92c00628d61b4b35b7ecc3a023cb53a")]
    public void A_seed_gives_the_same_file_bit_for_bit(int count, ulong seed, long trades, long shares, long checksum, string sha256)
    {
        var generator = new WorkloadGenerator(seed);
        using var folder = new ScratchFolder();
        var path = folder.File("workload.csv");

        WorkloadFile.Write(generator.Generate(count), path);

        using var written = File.OpenRead(path);
        Assert.Equal(sha256, Convert.ToHexStringLower(SHA256.HashData(written)));
        Assert.Equal(new TradeTotals(trades, shares, checksum), generator.Totals);
    }

    [Fact]
    public void A_saved_workload_reads_back_the_same()
    {
        var workload = new WorkloadGenerator(1).Generate(20_000);
        using var folder = new ScratchFolder();
        WorkloadFile.Write(workload, folder.File("workload.csv"));

        using var file = TextFile.Open(folder.File("workload.csv"));
        Assert.Equal(workload.Messages, WorkloadFile.Read(file).Messages);
    }

    [Fact]
    public void Ids_are_renumbered_to_rise() => Assert.Equal(
        [1, 2, 3, 1, 0, 4, 4],
        Read("N,90,B,100,5\nN,7,S,101,5\nI,8,S,100,1\nC,90,B,100,0\nC,55,B,100,0\nN,90,B,99,5\nC,90,B,99,0").Select(message => message.Id));

    [Theory]
    [InlineData("X,1,B,100,5", "f:2: op 'X' must be N")]
    [InlineData("N,1,Q,100,5", "f:2: side 'Q' must be B or S")]
    [InlineData("N,1,B,99.98,5", "f:2: price '99.98' is not a whole number. The column is in cents")]
    [InlineData("N,1,B,100,0", "f:2: qty '0' must be from 1 to 999999")]
    [InlineData("N,1,B,100,5\nC,1,B,100,2", "f:3: qty '2' must be 0")]
    [InlineData("N,1,B,100,5\nN,1,B,100,5", "f:3: id '1' is that of an earlier order")]
    [InlineData("", "f: the workload has no messages")]
    public void A_bad_row_is_refused(string rows, string message) =>
        Assert.StartsWith(message, Assert.Throws<BadInputException>(() => Read(rows)).Message);

    private static IEnumerable<WorkloadMessage> Read(string rows)
    {
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes($"op,id,side,price,qty\n{rows}")), "f");
        return WorkloadFile.Read(file).Messages;
    }
}
