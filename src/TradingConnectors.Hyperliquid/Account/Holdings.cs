using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Puts one account together from its spot tokens and its state on each dex, which arrive separately, by query and on the
/// stream. The connector takes a balance that a report lacks for empty, so there is none until every part is in. It is thread-safe.
/// </summary>
internal sealed class Holdings(MarketDirectory markets)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, DexState> _dexes = [];
    private List<Balance>? _spot;
    private long _spotFrames;
    private volatile bool _isUnified;

    /// <summary>Whether the spot tokens are the collateral of every dex too, so that a dex's own value means nothing.</summary>
    public bool IsUnified
    {
        get => _isUnified;
        set => _isUnified = value;
    }

    /// <summary>Note this before asking for the spot tokens, which carry no time by which to tell the newer.</summary>
    public long SpotFrames => Volatile.Read(ref _spotFrames);

    /// <summary>Unless the account is unified these are separate pools, so one token needs a name in each. Plain USDC is the first dex's.</summary>
    public string NameOfToken(string token) => token == MarketNames.Usdc && !IsUnified ? "spot:USDC" : token;

    /// <inheritdoc cref="NameOfToken"/>
    public string NameOfCollateral(string dex) => $"{(IsUnified || dex == MarketNames.FirstDex ? "" : $"{dex}:")}{markets.Names.CollateralOf(dex)}";

    public AccountReport? Streamed(string dex, DexState state)
    {
        lock (_gate)
        {
            Keep(dex, state);
            return Latest();
        }
    }

    public AccountReport? Streamed(List<Balance> spot)
    {
        lock (_gate)
        {
            _spot = spot;
            _spotFrames++;
            return Latest();
        }
    }

    /// <summary>The account with the positions and time of these answers, and the newest balances.</summary>
    public AccountReport Queried(Dictionary<string, DexState> dexes, List<Balance> spot, long spotFramesBefore)
    {
        lock (_gate)
        {
            foreach (var (dex, state) in dexes)
            {
                Keep(dex, state);
            }

            _spot = _spotFrames == spotFramesBefore ? spot : _spot;
            return Report(dexes[MarketNames.FirstDex].Time, dexes.Values);
        }
    }

    private void Keep(string dex, DexState state) => _dexes[dex] = _dexes.GetValueOrDefault(dex) is { } kept && kept.Time > state.Time ? kept : state;

    private AccountReport? Latest() =>
        _spot is not null && _dexes.ContainsKey(MarketNames.FirstDex) ? Report(_dexes.Values.Max(state => state.Time), _dexes.Values) : null;

    private AccountReport Report(long time, IEnumerable<DexState> states) => new()
    {
        Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(time),
        Balances = IsUnified ? _spot! : [.. _dexes.Select(entry => Collateral(entry.Key, entry.Value)), .. _spot!.Select(Token)],
        Positions = [.. states.SelectMany(state => state.Positions)],
    };

    private Balance Token(Balance token) => token with { Asset = NameOfToken(token.Asset) };

    private Balance Collateral(string dex, DexState state) => new()
    {
        Asset = NameOfCollateral(dex),
        Total = state.Equity,
        Available = state.Available,
    };
}
