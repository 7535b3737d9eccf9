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

    /// <summary>Whether one balance of each token serves spot and every dex.</summary>
    public bool IsUnified { get; init; }

    /// <summary>The account that signs for this sub-account or vault.</summary>
    public Account? Master => master;

    public decimal Deposit { get; set; } = start.Balance;

    /// <summary>The value of all its fills.</summary>
    public decimal Volume { get; set; } = start.TradedVolume;

    public AccountOrders Orders { get; } = new();

    public RequestAllowance Requests { get; set; } = new();

    public DailyActions DailyActions { get; set; } = new();

    public CancelSchedule CancelSchedule { get; set; } = new();

    public History<Fill> Fills { get; } = new(10_000);

    public History<Fill> TwapFills { get; } = new(2000);

    public History<TwapRow> TwapHistory { get; } = new(2000);

    public History<FundingPayment> Fundings { get; } = new(10_000);

    /// <summary>The highest fee rate that each builder may add.</summary>
    public Dictionary<string, decimal> Builders { get; } = [];

    public bool HasReferrer { get; set; }

    public static Account House(string role) => new(HyperliquidAccount.KeylessAddress(role), AccountKind.House, null, new());

    public MarginAccount Margin(Dex dex)
    {
        OpenMargin(dex);
        return _margins[dex];
    }

    /// <summary>Gives the account its starting collateral on a dex, unless it has it. A unified account keeps what it already holds of that token.</summary>
    public void OpenMargin(Dex dex)
    {
        if (_margins.ContainsKey(dex))
        {
            return;
        }

        var cash = new SpotBalance { Total = start.Balance };
        if (IsUnified && !_spot.TryAdd(dex.Collateral, cash))
        {
            cash = _spot[dex.Collateral];
        }

        _margins[dex] = MarginBehind(dex.Collateral) ?? new(cash);
    }

    /// <summary>The positions that a token's spot balance is the collateral of, which only a unified account has.</summary>
    public MarginAccount? MarginBehind(Token token) => IsUnified ? _margins.FirstOrDefault(entry => entry.Key.Collateral == token).Value : null;

    /// <summary>What a spot order may spend of a token.</summary>
    public decimal Spendable(Token token) => MarginBehind(token) is { } margin ? Math.Min(margin.Withdrawable, Spot(token).Available) : Spot(token).Available;

    public SpotBalance Spot(Token token) => _spot.TryGetValue(token, out var balance) ? balance : _spot[token] = new() { Total = start.SpotBalance };

    public Position Position(Market market) => Margin(market.Dex).Position(market);

    /// <summary>How much an order on that side could trade without opening a position. Spot has none to reduce.</summary>
    public decimal Reducible(Market market, bool isBuy) => market.IsSpot ? 0 : Math.Max(0, isBuy ? -Position(market).Size : Position(market).Size);
}
