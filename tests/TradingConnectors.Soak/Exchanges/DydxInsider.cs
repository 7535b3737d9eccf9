using Google.Protobuf;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>The other program signs with the bot's own key, so each of its stateful transactions takes a sequence number from the bot.</summary>
internal sealed class DydxInsider : Insider
{
    private const int ShortLife = 30;
    private const int LongLife = 3_600;

    private readonly DydxSandbox _sandbox;
    private readonly Dictionary<string, Books> _books;
    private readonly DydxRecorder _recorder;
    private uint _lastClientId;

    public DydxInsider(SandboxServer server, TimeProvider clock)
    {
        _sandbox = server.Dydx;
        _books = _sandbox.Accounts.ToDictionary(account => account.Address, _ => new Books());
        _recorder = new(_books, clock);
        _sandbox.Operate(node => node.Observer = _recorder.Apply);
        server.Hyperliquid.Operate(exchange => exchange.StopMarket());
    }

    public override BotSetup SetupOf(int account) =>
        new() { Venue = VenueName.Dydx, Url = _sandbox.IndexerUrl, GrpcUrl = _sandbox.GrpcUrl, PrivateKey = _sandbox.Accounts[account].PrivateKey };

    public override T Read<T>(int account, Func<Books, Func<decimal>, T> read)
    {
        var owner = _sandbox.Accounts[account].Address;
        T result = default!;
        _sandbox.Operate(node => result = read(_books[owner], () => _recorder.EquityOf(owner, node.GetMarkets()) ?? Deposit));
        return result;
    }

    public override void PlaceElsewhere(int account, SoakMarket market, Random random) => _sandbox.Operate(node =>
    {
        var listed = Listings.Defaults.Single(each => each.Pair == market.Pair);
        var side = random.Next(2) == 0 ? Side.Buy : Side.Sell;
        var order = new Order
        {
            OrderId = new() { SubaccountId = new() { Owner = _sandbox.Accounts[account].Address }, ClientId = ++_lastClientId, ClobPairId = listed.Id.Value },
            Side = side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Quantums = listed.ToQuantums(market.AmountElsewhere(random)).Value,
            Subticks = listed.ToSubticks(listed.Rule.RoundPrice(market.Near(random, 30), side)).Value,
            GoodTilBlock = (uint)node.Latest.Height + ShortLife,
        };
        if (random.Next(2) == 0)
        {
            (order.OrderId.OrderFlags, order.GoodTilBlockTime) = ((uint)OrderKind.LongTerm, (uint)(node.Latest.Time / 1_000) + LongLife);
        }

        Send(node, account, new MsgPlaceOrder { Order = order });
    });

    public override void CancelElsewhere(int account, Random random) => _sandbox.Operate(node =>
    {
        if (_recorder.Live.Values.Where(order => order.Id.Subaccount.Owner == _sandbox.Accounts[account].Address && !IsSpared(order)).ToList() is { Count: > 0 } live)
        {
            var order = OrderCodec.Write(live[random.Next(live.Count)]);
            MsgCancelOrder cancel = order.OrderId.OrderFlags == (uint)OrderKind.ShortTerm
                ? new() { OrderId = order.OrderId, GoodTilBlock = (uint)node.Latest.Height + Dydx.ChainRules.ShortBlockWindow }
                : new() { OrderId = order.OrderId, GoodTilBlockTime = order.GoodTilBlockTime };
            Send(node, account, cancel);
        }
    });

    public override void StopMarket() => _sandbox.Operate(node => node.StopMarket());

    // Few orders are live at once, so no TWAP would last its five minutes.
    private static bool IsSpared(Engine.Order order) => order.Twap is not null && order.Id.ClientId % 8 != 0;

    private void Send(ChainNode node, int account, IMessage message)
    {
        var keys = _sandbox.Accounts[account];
        var onChain = node.Accounts.Find(keys.Address)!;
        var signer = new TransactionSigner(DydxKey.FromPrivateKey(keys.PrivateKey, nameof(keys)), _sandbox.ChainId, onChain.Number, authenticator: null);
        node.Broadcast(signer.Sign(signer.Body(message), node.Accounts.GuardInMempool(onChain).Sequence).Bytes);
    }
}
