using TradingConnectors.Sandbox;
using TradingConnectors.Sandbox.Hyperliquid;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>The other program signs with the account's API wallet, so it has nonces of its own.</summary>
internal sealed class HyperliquidInsider : Insider
{
    private readonly HyperliquidSandbox _sandbox;
    private readonly Dictionary<string, Books> _books;
    private ulong _lastNonce;

    public HyperliquidInsider(SandboxServer server, TimeProvider clock)
    {
        _sandbox = server.Hyperliquid;
        _books = _sandbox.Accounts.ToDictionary(account => account.Address, _ => new Books());
        _sandbox.Operate(exchange => exchange.State.Observer = new HyperliquidRecorder(_books, clock).Apply);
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

    private decimal BalanceOf(ExchangeState state, int account) =>
        decimal.Round(AccountOf(state, account).Margin(state.Listing.Dexes[0]).CrossEquity, MarginAccount.Decimals, MidpointRounding.ToZero);

    private void Send(Exchange exchange, int account, ExchangeAction action)
    {
        _lastNonce = Math.Max(_lastNonce + 1, (ulong)exchange.State.Now);
        exchange.Execute(new(action, _sandbox.Accounts[account].ApiWallets[0].Address, _lastNonce, null, null));
    }
}
