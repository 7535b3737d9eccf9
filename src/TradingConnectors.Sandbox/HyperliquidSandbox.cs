using System.Text.Json.Nodes;
using TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Sandbox;

/// <summary>What a Hyperliquid client needs to reach a <see cref="SandboxServer"/>. The client must sign for testnet.</summary>
public sealed class HyperliquidSandbox
{
    private readonly HyperliquidSide _side;

    internal HyperliquidSandbox(Uri url, HyperliquidSide side)
    {
        _side = side;
        Url = url;
        WebSocketUrl = new($"ws://{url.Authority}/ws");
    }

    /// <summary>The address under which <c>/info</c> and <c>/exchange</c> are served.</summary>
    public Uri Url { get; }

    /// <summary>The address of the stream.</summary>
    public Uri WebSocketUrl { get; }

    /// <summary>The accounts, in the order of <see cref="SandboxOptions.Accounts"/>.</summary>
    public IReadOnlyList<HyperliquidAccount> Accounts => _side.Accounts;

    /// <summary>Cuts every open WebSocket without a closing handshake. Clients may connect again at once.</summary>
    public void DropSockets() => _side.DropSockets();

    /// <summary>Sets a pair's mark and oracle price on this exchange alone. When this returns, quotes, triggers and liquidations have followed.</summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the price is below its smallest tick or over 10^9.</exception>
    public void SetPrice(string tradingPair, decimal price)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _side.SetPrice(tradingPair, price);
    }

    /// <summary>Fixes a perpetual's hourly funding rate, from -0.04 to 0.04. With null it is computed from the premium again.</summary>
    /// <exception cref="ArgumentException">The pair is no known perpetual, or the rate is out of range.</exception>
    public void SetFundingRate(string tradingPair, decimal? hourlyRate)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _side.Control(controls => controls.SetFundingRate(tradingPair, hourlyRate));
    }

    /// <summary>Lists a perpetual, a spot pair or a market on a builder's dex, which may be new too. A delisted market can return with the rules that it had.</summary>
    /// <exception cref="ArgumentException">The pair is listed already, or the market breaks a rule of <see cref="SandboxOptions.Markets"/>.</exception>
    public void ListMarket(SandboxMarket market)
    {
        ArgumentNullException.ThrowIfNull(market);
        _side.Control(controls => controls.List(market));
    }

    /// <summary>Delists a perpetual: its orders and TWAPs end, its positions are settled at the mark price, and new orders are refused.</summary>
    /// <exception cref="ArgumentException">The pair is no listed perpetual.</exception>
    public void DelistMarket(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _side.Control(controls => controls.Delist(tradingPair));
    }

    /// <summary>Places a stop-loss on a whole position, as the exchange's site does: its size is zero, and it closes whatever is held when it fires. Returns its oid.</summary>
    /// <exception cref="ArgumentException">The address or the pair is unknown, or the price is out of range.</exception>
    /// <exception cref="InvalidOperationException">The account has no position there, or the exchange refuses the order.</exception>
    public ulong PlacePositionStop(string address, string tradingPair, decimal triggerPrice)
    {
        ArgumentNullException.ThrowIfNull(address);
        ArgumentNullException.ThrowIfNull(tradingPair);
        return _side.Control(controls => controls.PlacePositionStop(address, tradingPair, triggerPrice));
    }

    /// <summary>Places a trailing stop for the size of a position, as the exchange's site does. Returns its oid.</summary>
    /// <param name="address">The account.</param>
    /// <param name="tradingPair">The perpetual in which it has a position.</param>
    /// <param name="retracement">How far the mark price may fall back from its best, as a fraction: 0.02 is 2%.</param>
    /// <param name="activationPrice">The mark price at which the stop begins to trail, or null to begin at once. Until then its trigger price reads zero.</param>
    /// <exception cref="ArgumentException">The address or the pair is unknown, or a number is out of range.</exception>
    /// <exception cref="InvalidOperationException">The account has no position there, or the exchange refuses the order.</exception>
    public ulong PlaceTrailingStop(string address, string tradingPair, decimal retracement, decimal? activationPrice)
    {
        ArgumentNullException.ThrowIfNull(address);
        ArgumentNullException.ThrowIfNull(tradingPair);
        return _side.Control(controls => controls.PlaceTrailingStop(address, tradingPair, retracement, activationPrice));
    }

    /// <summary>Places a TWAP with the conditions that the exchange's site offers. Returns its id.</summary>
    /// <param name="address">The account.</param>
    /// <param name="tradingPair">The market.</param>
    /// <param name="amount">The size, negative for a sell.</param>
    /// <param name="duration">Whole minutes, from 5 minutes to 7 days.</param>
    /// <param name="triggerPrice">The mark price that starts it, or null to start at once. Until then it has the status <c>waitingForTrigger</c>.</param>
    /// <param name="stopPrice">The mark price that ends it as <c>stopped</c>, or null. A buy stops at or above it, and a sell at or below.</param>
    /// <exception cref="ArgumentException">The address or the pair is unknown, or a number is out of range.</exception>
    /// <exception cref="InvalidOperationException">The exchange refuses the TWAP.</exception>
    public ulong PlaceTwap(string address, string tradingPair, decimal amount, TimeSpan duration, decimal? triggerPrice, decimal? stopPrice)
    {
        ArgumentNullException.ThrowIfNull(address);
        ArgumentNullException.ThrowIfNull(tradingPair);
        return _side.Control(controls => controls.PlaceTwap(address, tradingPair, amount, duration, triggerPrice, stopPrice));
    }

    /// <inheritdoc cref="HyperliquidSide.Operate"/>
    internal void Operate(Action<Exchange> work) => _side.Operate(work);

    internal JsonObject Describe() => new()
    {
        ["url"] = Url.GetLeftPart(UriPartial.Authority),
        ["wsUrl"] = WebSocketUrl.ToString(),
        ["accounts"] = Accounts.ToJsonArray(account => account.Describe()),
    };
}
