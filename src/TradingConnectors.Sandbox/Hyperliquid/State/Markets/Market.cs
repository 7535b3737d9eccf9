namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A perpetual or a spot pair, with all that is public about it.</summary>
internal sealed class Market(SandboxMarket settings, uint asset, string coin, Dex dex, Token? spotBase, Token quote)
{
    public const uint FirstSpotAsset = 10_000;

    public SandboxMarket Settings => settings;

    public string Pair => settings.TradingPair;

    /// <summary>The market's number in actions.</summary>
    public uint Asset => asset;

    /// <summary>The market's name in everything else.</summary>
    public string Coin => coin;

    public Dex Dex => dex;

    public bool IsSpot => spotBase is not null;

    public Token Base => spotBase ?? throw new InvalidOperationException("A perpetual has no base token.");

    /// <summary>The token that pays on spot, or a perpetual's collateral.</summary>
    public Token Quote => quote;

    public bool IsIsolatedOnly => settings.IsolatedOnly;

    public decimal StartPrice => settings.Price;

    public TickRules Rules { get; } = new(settings.SizeDecimals, spotBase is not null);

    public MarginTable MarginTable { get; } = MarginTable.For(settings.MaxLeverage);

    public Book Book { get; } = new();

    public Tape Tape { get; } = new();

    public FundingRate Funding { get; } = new();

    /// <summary>The trigger orders that have not fired, by id.</summary>
    public SortedDictionary<ulong, Order> Triggers { get; } = [];

    /// <summary>The mark price, which here is the oracle price too. It has no more decimals than an order's price.</summary>
    public decimal Mark
    {
        get => decimal.Round(field, Rules.PriceDecimals);
        set;
    } = settings.Price;

    /// <summary>A delisted perpetual keeps its number and its history, and takes no order.</summary>
    public bool IsDelisted { get; set; }

    public decimal OpenInterest { get; set; }

    public decimal? Mid => (Book.Best(isBuy: true)?.Price + Book.Best(isBuy: false)?.Price) / 2;

    /// <summary>How far the book lies to one side of the oracle price, as a part of it; null unless both sides are quoted.</summary>
    public decimal? Premium => Book.Best(isBuy: true) is { } bid && Book.Best(isBuy: false) is { } ask
        ? decimal.Round((Math.Max(bid.Price - Mark, 0) - Math.Max(Mark - ask.Price, 0)) / Mark, 10)
        : null;

    /// <summary>The limit of an order that may trade this far from the mark price.</summary>
    public decimal LimitWithin(decimal slippage, bool isBuy) => Rules.RoundPrice(Mark * (isBuy ? 1 + slippage : 1 - slippage), isBuy);
}
