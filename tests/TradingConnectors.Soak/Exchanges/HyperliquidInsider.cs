using TradingConnectors.Sandbox;
using TradingConnectors.Sandbox.Hyperliquid;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>The other program signs with the account's API wallet, so it has nonces of its own.</summary>
internal sealed class HyperliquidInsider : Insider
{
    private const int SpotDecimals = 10;

    private readonly HyperliquidSandbox _sandbox;
    private readonly Dictionary<string, Books> _books;
    private ulong _lastNonce;

    public HyperliquidInsider(SoakPlan plan, SandboxServer server, TimeProvider clock)
        : base(plan)
    {
        _sandbox = server.Hyperliquid;
        _books = _sandbox.Accounts.ToDictionary(account => account.Address, _ => new Books());
        var recorder = new HyperliquidRecorder(_books, clock);
        _sandbox.Operate(exchange => exchange.State.Observer = happened =>
        {
            recorder.Apply(happened);
            NoteFigures(exchange.State, clock.GetUtcNow());
        });
        server.Dydx.Operate(node => node.StopMarket());
    }

    public override BotSetup SetupOf(int account) => new() { Venue = VenueName.Hyperliquid, Url = _sandbox.Url, PrivateKey = _sandbox.Accounts[account].PrivateKey };

    public override T Read<T>(int account, Func<Books, Func<decimal>, T> read)
    {
        var books = _books[_sandbox.Accounts[account].Address];
        T result = default!;
        _sandbox.Operate(exchange => result = read(books, () => BalanceOf(exchange.State, account)));
        return result;
    }

    public override void PlaceElsewhere(int account, SoakMarket market, Random random) => _sandbox.Operate(exchange =>
    {
        var listed = exchange.State.Listing.FindPair(market.Pair)!;
        var isBuy = random.Next(2) == 0;
        var price = listed.Rules.RoundPrice(market.Near(random, 30), isBuy);
        Send(exchange, account, new PlaceOrders([new(listed.Asset, isBuy, price, market.AmountElsewhere(random), false, Tif.Gtc, null, null)], PlaceOrders.Ungrouped, null, null));
    });

    public override void CancelElsewhere(int account, Random random) => _sandbox.Operate(exchange =>
    {
        if (AccountOf(exchange.State, account).Orders.Open is { Count: > 0 } open)
        {
            var order = open.ElementAt(random.Next(open.Count));
            Send(exchange, account, new CancelOrders([(order.Market.Asset, new(order.Id, null))], ByCloid: false, IsFast: false));
        }
    });

    public override void StopMarket() => _sandbox.Operate(exchange => exchange.StopMarket());

    private Account AccountOf(ExchangeState state, int account) => state.Registry.FindOrEmpty(_sandbox.Accounts[account].Address);

    // A unified account's one balance also holds the margin of its isolated positions.
    private decimal BalanceOf(ExchangeState state, int account)
    {
        var held = AccountOf(state, account);
        var margin = held.Margin(state.Listing.Dexes[0]);
        return held.IsUnified
            ? decimal.Round(margin.Equity, SpotDecimals, MidpointRounding.AwayFromZero)
            : decimal.Round(margin.CrossEquity, MarginAccount.Decimals, MidpointRounding.ToZero);
    }

    private void NoteFigures(ExchangeState state, DateTimeOffset now)
    {
        var market = state.Listing.FindPair(SoakMarket.WatchedOn(Plan.Venue).Pair)!;
        var (bid, ask) = (market.Book.Best(isBuy: true), market.Book.Best(isBuy: false));
        Figures.NoteMarket(now, new(bid?.Price, bid?.Size, ask?.Price, ask?.Size), market.Mark);
        for (var account = 0; account < _books.Count; account++)
        {
            Figures.NoteBalance(now, account, BalanceOf(state, account));
        }
    }

    private void Send(Exchange exchange, int account, ExchangeAction action)
    {
        _lastNonce = Math.Max(_lastNonce + 1, (ulong)exchange.State.Now);
        exchange.Execute(new(action, _sandbox.Accounts[account].ApiWallets[0].Address, _lastNonce, null, null));
    }
}
