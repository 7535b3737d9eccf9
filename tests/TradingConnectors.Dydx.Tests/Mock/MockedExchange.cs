using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A mock node and indexer, with a connector on them once it is started.</summary>
public abstract class MockedExchange : IAsyncDisposable
{
    private Trader? _trader;
    private Frames? _frames;

    private protected MockedExchange()
    {
        Node = new MockNode(() => Indexer.Height);
        Options.GrpcUrl = Node.Url;
        Options.IndexerUrl = Indexer.Url;
        Options.BlockInterval = TimeSpan.FromSeconds(1);
        Options.SilenceTimeout = Options.SubscribeTimeout = TimeSpan.FromMinutes(5);
    }

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected MockIndexer Indexer { get; } = new();

    private protected MockNode Node { get; }

    private protected DydxOptions Options { get; } = TestOptions.Unreachable();

    private protected ConnectorOptions ConnectorOptions { get; } = Trader.PatientOptions();

    private protected Trader Trader => _trader ??= new Trader(Options, ConnectorOptions);

    /// <summary>The venue's readers alone.</summary>
    private protected Session Session => Frames.Session;

    /// <summary>Gives frames to the same readers.</summary>
    private protected Frames Frames => _frames ??= new Frames(Options);

    private protected List<Order> SentOrders =>
        [.. Node.Received.Select(transaction => transaction.Body.Messages[0]).Where(message => message.Is(MsgPlaceOrder.Descriptor)).Select(message => message.Unpack<MsgPlaceOrder>().Order)];

    public async ValueTask DisposeAsync()
    {
        await (_trader?.DisposeAsync() ?? ValueTask.CompletedTask);
        _frames?.Dispose();
        Node.Dispose();
        Indexer.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Puts the venue on a clock that shows the time of the indexer's block, and moves only when the test says so.</summary>
    private protected FakeTimeProvider UseFakeTime()
    {
        var time = new FakeTimeProvider(MockIndexer.TimeOf(Indexer.Height));
        Options.TimeProvider = time;
        return time;
    }

    /// <summary>The indexer's row for an order that has been sent.</summary>
    private protected object Row(ClientOrderId id, string status, string totalFilled = "0", string? removalReason = null)
    {
        var sent = SentOrders[^1].OrderId;
        var order = Trader.Order(id);
        return new { id = order.ExchangeOrderId.ToString(), sent.ClientId, sent.ClobPairId, sent.OrderFlags, ticker = ContractSession.Pair, status, totalFilled, removalReason };
    }
}
