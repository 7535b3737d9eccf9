using Spectre.Console;
using Spectre.Console.Rendering;
using TradingConnectors;
using static ExampleHost.Wording;

namespace ExampleHost;

/// <summary>The book, our orders, the latest fills, position and profit, redrawn in place. It fits 80 by 24.</summary>
internal sealed class LiveView(Connector connector, string pair, Tally tally)
{
    private const int Depth = 4;
    private const int FillsShown = 4;

    private readonly Lock _gate = new();
    private readonly Queue<OrderFilled> _fills = new();
    private string _notice = "";

    /// <summary>The strategy's own line.</summary>
    public string Status { get; set; } = "";

    public Task ShowAsync(EventSubscription events) => AnsiConsole.Live(Render()).StartAsync(async live =>
    {
        var reading = ReadAsync(events);
        var watching = WatchMarkAsync();
        do
        {
            await Task.WhenAny(reading, Task.Delay(Display.Frame));
            live.UpdateTarget(Render());
        }
        while (!reading.IsCompleted);

        live.UpdateTarget(Render());
        await Task.WhenAll(reading, watching);
    });

    public void Add(ConnectorEvent next)
    {
        lock (_gate)
        {
            tally.Add(next);
            if (next is OrderFilled fill)
            {
                _fills.Enqueue(fill);
                if (_fills.Count > FillsShown)
                {
                    _fills.Dequeue();
                }
            }
            else if (next is OrderFailed or OrderUnconfirmed or OrderCancelRefused or OrderTriggered or ExternalFill or FundingPaid or ConnectionChanged or FeedChanged or LossLimitReached)
            {
                _notice = Line(next) ?? "";
            }
        }
    }

    public IRenderable Render()
    {
        lock (_gate)
        {
            var book = connector.GetOrderBook(pair);
            tally.Mark = book?.MidPrice ?? tally.Mark;
            var orders = connector.OpenOrders.Where(order => order.TradingPair == pair).ToList();
            var heading = $"{pair} on {connector.Name}   position {Number(tally.Position(connector, pair))}   fills {tally.Fills}   profit ";
            return new Rows(
                new Paragraph(Printable(heading), new Style(decoration: Decoration.Bold)).Append($"{Money(tally.Profit)} USD", tally.Profit < 0 ? Color.Red : Color.Green),
                new Text(Status),
                new Grid().AddColumns(2).AddRow(Book(book, orders), Orders(orders)),
                new Grid().AddColumns(2).AddRow(Fills(), Profit()),
                new Text(_notice, Color.Grey));
        }
    }

    private static Table NewTable(params string[] headers) =>
        new Table().RoundedBorder().BorderColor(Color.Grey).AddColumns([.. headers.Select(header => new TableColumn(header).RightAligned())]);

    private static void AddRow(Table table, Side side, params string[] cells) =>
        table.AddRow(cells.Select(cell => new Text(Printable(cell), side == Side.Buy ? Color.Green : Color.Red)));

    private static Table Padded(Table table, int rows)
    {
        while (table.Rows.Count < rows)
        {
            table.AddEmptyRow();
        }

        return table;
    }

    private static Table Orders(List<InFlightOrder> orders)
    {
        var table = NewTable("Our orders", "Price", "State        ");
        foreach (var order in orders.TakeLast(2 * Depth).OrderByDescending(PriceOf))
        {
            AddRow(table, order.Side, $"{Word(order.Side)} {Number(order.RemainingAmount)}", Number(PriceOf(order)), StateOf(order));
        }

        return Padded(table, 2 * Depth);
    }

    private static decimal? PriceOf(InFlightOrder order) => order.IsUntriggered ? order.Trigger?.Price : order.Price;

    private static string StateOf(InFlightOrder order) => order switch
    {
        { IsUnconfirmed: true } => "Unconfirmed",
        { State: OrderState.PartiallyFilled } => "Part filled",
        { State: OrderState.Open, IsUntriggered: true, Trigger: { } trigger } => Word(trigger.Kind),
        _ => order.State.ToString(),
    };

    private static Table Book(OrderBook? book, List<InFlightOrder> orders)
    {
        var table = NewTable(book is null ? "No book" : "   Book", "  Amount");
        var asks = (book?.Asks ?? []).Take(Depth).Reverse().Select(level => (Side.Sell, level));
        var bids = (book?.Bids ?? []).Take(Depth).Select(level => (Side.Buy, level));
        foreach (var (side, level) in asks.Concat(bids))
        {
            var isOurs = orders.Exists(order => order.Side == side && order.Price == level.Price && order.State is OrderState.Open or OrderState.PartiallyFilled);
            AddRow(table, side, $"{(isOurs ? "* " : "  ")}{Number(level.Price)}", Number(level.Amount));
        }

        return Padded(table, 2 * Depth);
    }

    private Table Fills()
    {
        var table = NewTable("Fills (UTC)", "Side", "Amount", "Price", "Fee");
        foreach (var fill in _fills.Reverse())
        {
            var time = fill.Timestamp.ToString("HH:mm:ss", System.Globalization.CultureInfo.InvariantCulture);
            AddRow(table, fill.Side, time, Word(fill.Side), Number(fill.Amount), Number(fill.Price), Number(fill.Fee));
        }

        return Padded(table, FillsShown);
    }

    /// <summary>The account's figures in the pair. Unlike the heading's, they include earlier runs with the same journal.</summary>
    private Table Profit()
    {
        var profit = connector.Profit.ForPair(pair);
        var table = NewTable("Account", "USD");
        table.AddRow("Realized", Money(profit.Realized));
        table.AddRow("Unrealized", profit.Unrealized is { } unrealized ? Money(unrealized) : "no mark");
        table.AddRow("Fees", Money(-profit.Fees));
        table.AddRow("Funding", Money(profit.Funding));
        return table;
    }

    // Without a mark price the view only lacks the unrealized profit, which is no reason to stop trading.
    private async Task WatchMarkAsync() =>
        await ((Task)connector.WatchPricesAsync(pair, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task ReadAsync(EventSubscription events)
    {
        await foreach (var next in events)
        {
            Add(next);
        }
    }
}
