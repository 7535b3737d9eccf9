namespace TradingConnectors.Sandbox.Hyperliquid;

internal enum AccountKind
{
    User,
    SubAccount,
    Vault,

    /// <summary>A background trader or the backstop liquidator, which is never checked and keeps no history.</summary>
    House,
}

/// <summary>An address that holds funds, with its orders and its past.</summary>
internal sealed class Account(string address, AccountKind kind, Account? master, SandboxAccount start)
{
    private readonly Dictionary<Dex, MarginAccount> _margins = [];
    private readonly Dictionary<Token, SpotBalance> _spot = [];

    public string Address => address;

    public AccountKind Kind => kind;

    public bool IsHouse => kind == AccountKind.House;

    /// <summary>The account that signs for this sub-account or vault.</summary>
    public Account? Master => master;

    public decimal Deposit { get; set; } = start.Balance;

    /// <summary>The value of all its fills.</summary>
    public decimal Volume { get; set; } = start.TradedVolume;

    public AccountOrders Orders { get; } = new();

    public RequestAllowance Requests { get; set; } = new();

    public CancelSchedule CancelSchedule { get; set; } = new();

    public History<Fill> Fills { get; } = new(10_000);

    public History<Fill> TwapFills { get; } = new(2000);

    public History<TwapRow> TwapHistory { get; } = new(2000);

    public History<FundingPayment> Fundings { get; } = new(10_000);

    /// <summary>The highest fee rate that each builder may add.</summary>
    public Dictionary<string, decimal> Builders { get; } = [];

    public bool HasReferrer { get; set; }

    public static Account House(string role) => new(HyperliquidAccount.KeylessAddress(role), AccountKind.House, null, new());

    public MarginAccount Margin(Dex dex) => _margins.TryGetValue(dex, out var margin) ? margin : _margins[dex] = new(start.Balance);

    public SpotBalance Spot(Token token) => _spot.TryGetValue(token, out var balance) ? balance : _spot[token] = new() { Total = start.SpotBalance };

    public Position Position(Market market) => Margin(market.Dex).Position(market);

    /// <summary>How much an order on that side could trade without opening a position. Spot has none to reduce.</summary>
    public decimal Reducible(Market market, bool isBuy) => market.IsSpot ? 0 : Math.Max(0, isBuy ? -Position(market).Size : Position(market).Size);
}
