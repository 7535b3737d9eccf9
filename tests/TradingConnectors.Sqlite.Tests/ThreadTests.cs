using TradingConnectors.Testing;

namespace TradingConnectors.Sqlite.Tests;

public sealed class ThreadTests : JournalTest
{
    [Fact]
    public async Task Subscribers_who_resume_while_threads_trade_all_get_what_the_file_has()
    {
        var connector = await StartAsync();
        var traders = Enumerable.Range(0, 4).Select(_ => Task.Run(() => TradeAsync(connector), Token)).ToList();
        List<Task<List<ConnectorEvent>>> readers = [];
        for (var block = 0; block < 8 || !traders.TrueForAll(trader => trader.IsCompleted); block++)
        {
            await SellToItAsync(0.1m);
            readers.AddRange(block < 8 ? [Task.Run(() => connector.Subscribe(0).ToListAsync(Token).AsTask(), Token)] : []);
        }

        await Task.WhenAll(traders);
        await connector.DisposeAsync();

        var journalled = new JournalContents(FilePath).Events().ToList();
        Assert.Equal(Enumerable.Range(1, journalled.Count), journalled.Select(e => (int)e.Sequence));
        Assert.Equal(200, journalled.OfType<OrderEvent>().DistinctBy(e => e.ClientOrderId).Count());
        Assert.All(await Task.WhenAll(readers), events => Assert.Equal(journalled.Select(e => e.ToJson()), events.Select(e => e.ToJson())));
        OrderStories.AssertWhole(journalled);
        var next = Open();
        Assert.Equal((0, connector.GetPosition(Pair).Amount), (next.OpenOrders.Count, next.GetPosition(Pair).Amount));
    }

    private static async Task TradeAsync(Connector connector)
    {
        for (var batch = 0; batch < 10; batch++)
        {
            await using var events = connector.Subscribe();
            var ids = connector.Place([.. Enumerable.Repeat(new OrderRequest { TradingPair = Pair, Side = Side.Buy, Amount = 0.1m, Price = 3000 }, 5)]);
            await events.OfType<OrderEvent>().FirstAsync(e => ids.Contains(e.ClientOrderId), Token);
            await connector.CancelAsync(ids, new CancelOptions { WaitForEnd = true }, Token);
        }
    }
}
