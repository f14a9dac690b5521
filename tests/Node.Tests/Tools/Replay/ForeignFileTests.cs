using System.Text;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

public class ForeignFileTests
{
    private const string Databento = "ts_recv,ts_event,rtype,publisher_id,instrument_id,";

    [Theory]
    [InlineData("\0\fS\0\0\0\0\n\u0011\u00EA\u000E\u008CCO\0'R\0\u0001\0\0", "Nasdaq's binary ITCH")]
    [InlineData("\0\u0005T\0\0X\u00B7\0\u0006S\0\0\0\u0001O", "Nasdaq's binary ITCH")]
    [InlineData("DBN\u0003d\0\0\0XNAS.ITCH\0\0\0\0\0\0\0", "Databento's binary DBN")]
    [InlineData("(\u00B5/\u00FD\0\0", "a Zstandard file, and by its name Databento's binary DBN", "day.mbo.dbn.zst")]
    [InlineData("(\u00B5/\u00FD\0\0", "a Zstandard file, not text. Unpack it", "day.mbo.csv.zst")]
    [InlineData("PAR1\u0015\u0004", "a Parquet file")]
    [InlineData("\u000E\0\u0001\u0001\u0001\0\0\0\u0006 \u0098\u0085\0\0", "binary PITCH without a capture")]
    [InlineData("\u007FELF\u0002\u0001\u0001\0\0\0\0\0\0\0", "binary data of an unknown kind")]
    [InlineData("Time|Exchange|Symbol|Sale Condition|Trade Volume|Trade Price\n093000125000000|N|A|@|100|10.05", "a TAQ trades file")]
    [InlineData("WRDS\n\nDATE,TIME_M,EX,SYM_ROOT,TR_SCOND,SIZE,PRICE\n20180102,9:30:00.1,N,A,F,100,10.05", "a TAQ trades file")]
    [InlineData("Time|Exchange|Symbol|Best_Bid_Price|Best_Bid_Size|Best_Offer_Price\n093000125000000|N|A|10|1|11", "a TAQ NBBO file")]
    [InlineData("5859400,200,5853300,18\n5859100,18,5853300,18", "LOBSTER's order-book file")]
    [InlineData("5859400;200;5853300;18;9999999999;0;-9999999999;0", "LOBSTER's order-book file")]
    [InlineData("ask_price_1,ask_size_1,bid_price_1,bid_size_1\n5859400,200,5853300,18", "LOBSTER's order-book file")]
    [InlineData("ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sip_timestamp\nA,8,1,1,11,1,1,1",
        "Polygon's quotes file")]
    [InlineData("ticker,conditions,correction,exchange,id,price,sip_timestamp,size\nA,12,0,8,1,1.5,1,1", "Polygon's trades file")]
    [InlineData(Databento + "action,side,depth,price,size,bid_px_00,ask_px_00,order_id", "Databento's MBP or BBO schema")]
    [InlineData(Databento + "action,side,depth,price,size,flags", "Databento's trades schema")]
    [InlineData(Databento + "action,reason,trading_event,is_trading", "a Databento schema that has no orders")]
    [InlineData("""{"ts_recv":"1","hd":{"ts_event":"1","rtype":160},"action":"A"}""", "Databento's JSON")]
    [InlineData("Date,Open,High,Low,Close,Volume\n2018-01-02,1,2,1,2,100", "a file of price bars")]
    [InlineData("time,price,size\n34200.1,10.05,100", "a file of trades")]
    [InlineData("8=FIX.4.2\u00019=5\u000135=0\u000110=161\u0001", "a log of FIX messages")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:1", "a Git LFS pointer")]
    [InlineData("<!DOCTYPE html>\n<html>", "a web page")]
    public async Task A_file_that_cannot_be_played_is_named_with_what_can(string content, string kind, string name = "ABC.dat")
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File(name), Encoding.Latin1.GetBytes(content));

        foreach (var format in new string[][] { [], ["--format", "lobster"] })
        {
            var run = await CommandRun.Of(["replay", folder.File(name), .. format]);

            Assert.Equal((2, ""), (run.Status, run.Out));
            Assert.Contains($"{name}: this is {kind}", run.Error);
            Assert.Contains(ReplayFormat.Playable, run.Error);
        }
    }
}
