using System.Globalization;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Bench;

/// <summary>A workload as CSV, in a form that any matching engine can be fitted to.</summary>
internal static class WorkloadFile
{
    public const int UnitsPerCent = Price.UnitsPerDollar / 100;

    private const string OperationLetters = "NIC";

    private static readonly Column OperationColumn = new("op", "operation");
    private static readonly Column IdColumn = new("id", "order id");
    private static readonly Column SideColumn = new("side");
    private static readonly Column PriceColumn = new("price") { Unit = "cents, so $99.98 is 9998" };
    private static readonly Column SharesColumn = new("qty", "quantity", "shares");
    private static readonly TableLayout Layout = new("a workload", OperationColumn, IdColumn, SideColumn, PriceColumn, SharesColumn);

    public static Workload Read(TextFile file)
    {
        var workload = new Workload(Messages(file));
        return workload.Count > 0 ? workload : throw new BadInputException($"{file.Name}: the workload has no messages.");
    }

    public static void Write(Workload workload, string path)
    {
        try
        {
            using var writer = new StreamWriter(path);
            writer.Write($"{string.Join(',', Layout.Columns.Select(column => column.Name))}\n");
            foreach (var (operation, side, id, cents, shares) in workload.Messages)
            {
                writer.Write(string.Create(
                    CultureInfo.InvariantCulture, $"{OperationLetters[(int)operation]},{id},{"BS"[(int)side]},{cents},{shares}\n"));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is DirectoryNotFoundException ? "its folder does not exist" : "check the name, permissions and free space";
            throw new BadInputException($"The workload cannot be written to {Words.Quoted(path)}: {cause}.", error);
        }
    }

    // The engine wants ids that rise, so orders are numbered afresh. A cancel of no open order gets 0, which no order has.
    private static IEnumerable<WorkloadMessage> Messages(TextFile file)
    {
        var table = new TableReader(file, Layout);
        var dayOrders = new Dictionary<long, int>();
        var lastId = 0;
        for (var count = 1; table.Read(); count++)
        {
            if (count > Workload.MostMessages)
                throw file.Error($"a workload may have at most {Workload.MostMessages} messages. Use part of this one.");
            var message = Message(table);
            var named = table.WholeNumber(IdColumn, 0, long.MaxValue);
            var id = 0;
            if (message.Operation == Operation.Cancel)
                dayOrders.Remove(named, out id);
            else
                id = ++lastId;
            if (message.Operation == Operation.DayOrder && !dayOrders.TryAdd(named, id))
                throw table.Error(IdColumn, "is that of an earlier order that was not cancelled. Give each order its own");
            yield return message with { Id = id };
        }
    }

    private static WorkloadMessage Message(TableReader table)
    {
        var operation = table.Text(OperationColumn).ToUpperInvariant() is [var letter] && OperationLetters.Contains(letter)
            ? (Operation)OperationLetters.IndexOf(letter)
            : throw table.Error(OperationColumn, "must be N for a day order, I for an IOC or C for a cancel");
        var side = table.Text(SideColumn).ToUpperInvariant() switch
        {
            "B" or "BUY" => Side.Buy,
            "S" or "SELL" => Side.Sell,
            _ => throw table.Error(SideColumn, "must be B or S"),
        };
        var cents = (int)table.WholeNumber(PriceColumn, 1, Price.Highest.Units / UnitsPerCent);
        var shares = (int)table.WholeNumber(SharesColumn, operation == Operation.Cancel ? 0 : 1, Quantity.Largest.Shares);
        return operation == Operation.Cancel && shares != 0
            ? throw table.Error(SharesColumn, "must be 0: a cancel takes all that is left")
            : new WorkloadMessage(operation, side, Id: 0, cents, shares);
    }
}
