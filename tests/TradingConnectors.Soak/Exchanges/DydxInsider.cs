using Google.Protobuf;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Simulation.Checking;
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
    private readonly DydxObstacles _obstacles;
    private uint _lastClientId;

    public DydxInsider(SoakPlan plan, SandboxServer server, TimeProvider clock)
        : base(plan)
    {
        _sandbox = server.Dydx;
        _books = _sandbox.Accounts.ToDictionary(account => account.Address, _ => new Books());
        _recorder = new(_books, clock);
        _obstacles = new(MarketDataBound, clock);
        _sandbox.Operate(node => Watch(node, clock));
        server.Hyperliquid.Operate(exchange => exchange.StopMarket());
    }

    public override BotSetup SetupOf(int account) =>
        new() { Venue = VenueName.Dydx, Url = _sandbox.IndexerUrl, GrpcUrl = _sandbox.GrpcUrl, PrivateKey = _sandbox.Accounts[account].PrivateKey };

    public override T Read<T>(int account, Func<Books, Func<decimal>, T> read)
    {
        var owner = _sandbox.Accounts[account].Address;
        T result = default!;
        _sandbox.Operate(node => result = read(_books[owner], () => BalanceOf(owner, node.GetMarkets())));
        return result;
    }

    public override IReadOnlyList<Obstacle> ObstaclesOf(int account) => Read(account, (_, _) => _obstacles.Of(_sandbox.Accounts[account].Address));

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

    protected override TimeSpan HiddenAge(Served served) => served.KnowsTime ? TimeSpan.Zero : _obstacles.RecentNodeDelay(served.At);

    // Few orders are live at once, so no TWAP would last its five minutes.
    private static bool IsSpared(Engine.Order order) => order.Twap is not null && order.Id.ClientId % 8 != 0;

    private void Watch(ChainNode node, TimeProvider clock)
    {
        node.Observer = happened =>
        {
            _recorder.Apply(happened);
            if (happened is BlockBegan(var block))
            {
                _obstacles.NoteBlock(block, node.OwnHeight!());
            }

            if (ReferenceEquals(happened, node.Events[^1]))
            {
                NoteFigures(node, clock.GetUtcNow());
            }
        };

        var interfere = node.Interference!;
        node.Interference = transaction =>
        {
            var error = interfere(transaction);
            if (error is null && transaction.Messages[0] is PlaceMessage(var order))
            {
                _obstacles.NoteArrival(order, Listings.Defaults.Single(each => each.Id == order.Id.Market).Pair);
                if (transaction.IsShortTerm && transaction.LastBlock <= node.Latest.Height && transaction.LastBlock > node.OwnHeight!())
                {
                    _recorder.EnterExpired(order);
                }
            }

            return error;
        };
    }

    private void NoteFigures(ChainNode node, DateTimeOffset now)
    {
        var listed = Listings.Defaults.Single(each => each.Pair == SoakMarket.WatchedOn(Plan.Venue).Pair);
        var markets = node.GetMarkets();
        var (bid, ask) = (Best(Engine.OrderSide.Buy), Best(Engine.OrderSide.Sell));
        Figures.NoteMarket(now, new(bid.Price, bid.Amount, ask.Price, ask.Amount), LocalMarket.FromOraclePrice(markets.Single(each => each.Spec.Id == listed.Id).OraclePrice));
        foreach (var (account, keys) in _sandbox.Accounts.Index())
        {
            Figures.NoteBalance(now, account, BalanceOf(keys.Address, markets));
        }

        (decimal? Price, decimal? Amount) Best(Engine.OrderSide side) =>
            node.GetLevels(listed.Id, side) is [var level, ..] ? (listed.ToPrice(level.Price), listed.ToAmount(new Engine.Quantums((ulong)level.Size))) : (null, null);
    }

    private decimal BalanceOf(string owner, IReadOnlyList<Engine.MarketInfo> markets) => _recorder.EquityOf(owner, markets) ?? SoakSandbox.DepositFor(Plan);

    private void Send(ChainNode node, int account, IMessage message)
    {
        var keys = _sandbox.Accounts[account];
        var onChain = node.Accounts.Find(keys.Address)!;
        var signer = new TransactionSigner(DydxKey.FromPrivateKey(keys.PrivateKey, nameof(keys)), _sandbox.ChainId, onChain.Number, authenticator: null);
        node.Broadcast(signer.Sign(signer.Body(message), node.Accounts.GuardInMempool(onChain).Sequence).Bytes);
    }
}
