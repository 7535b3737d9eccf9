using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Puts one account together from its spot tokens and its state on each dex, which arrive separately, by query and on the
/// stream. The connector takes a balance that a report lacks for empty, so there is none until spot and the first dex are in,
/// and a report names the builders' dexes that it has nothing recent of. It is thread-safe.
/// </summary>
internal sealed class Holdings(MarketDirectory markets, TimeProvider time)
{
    private static readonly TimeSpan MaxPartAge = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, DexState> _dexes = [];
    private List<Balance>? _spot;
    private long _spotFrames;
    private long _spotAt;
    private volatile bool _isUnified;

    /// <summary>Whether the spot tokens are the collateral of every dex too, so that a dex's own value means nothing.</summary>
    public bool IsUnified
    {
        get => _isUnified;
        set => _isUnified = value;
    }

    /// <summary>Note this before asking for the spot tokens, which carry no time by which to tell the newer.</summary>
    public long SpotFrames => Volatile.Read(ref _spotFrames);

    /// <summary>Whether a report without a new answer about spot would lack the collateral, or pass old holdings off as fresh.</summary>
    public bool NeedsSpotQuery
    {
        get
        {
            lock (_gate)
            {
                return _spot is null ? IsUnified : IsSpotTooOld;
            }
        }
    }

    private bool IsSpotTooOld => (IsUnified || _spot is { Count: > 0 }) && time.GetElapsedTime(_spotAt) > MaxPartAge;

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
            _spotAt = time.GetTimestamp();
            return Latest();
        }
    }

    /// <summary>The account with the positions and time of these answers, and the newest balances. A part is null if it could not be read.</summary>
    public AccountReport Queried(Dictionary<string, DexState?> dexes, List<Balance>? spot, long spotFramesBefore)
    {
        lock (_gate)
        {
            foreach (var (dex, state) in dexes.Where(entry => entry.Value is not null))
            {
                Keep(dex, state!);
            }

            if (spot is not null && _spotFrames == spotFramesBefore)
            {
                (_spot, _spotAt) = (spot, time.GetTimestamp());
            }

            _spot ??= [];
            return Report(dexes[MarketNames.FirstDex]!.Time, dexes);
        }
    }

    private void Keep(string dex, DexState state) => _dexes[dex] = _dexes.GetValueOrDefault(dex) is { } kept && kept.Time > state.Time ? kept : state;

    private AccountReport? Latest()
    {
        var newest = _dexes.Values.Max(state => (long?)state.Time) ?? 0;
        var recent = markets.Dexes.Followed.Union(_dexes.Keys).ToDictionary(
            dex => dex,
            dex => _dexes.GetValueOrDefault(dex) is { } state && newest - state.Time <= MaxPartAge.TotalMilliseconds ? state : null);
        return _spot is not null && !IsSpotTooOld && recent[MarketNames.FirstDex] is not null ? Report(newest, recent) : null;
    }

    private AccountReport Report(long asOf, Dictionary<string, DexState?> states)
    {
        // A dex's collateral has no name until its metadata has been read.
        var named = _dexes.Where(entry => states.GetValueOrDefault(entry.Key) is not null && markets.Names.CollateralOf(entry.Key) is not null);
        return new()
        {
            Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(asOf),
            Balances = IsUnified ? _spot! : [.. named.Select(entry => Collateral(entry.Key, entry.Value)), .. _spot!.Select(Token)],
            Positions = [.. states.Values.SelectMany(state => state?.Positions ?? [])],
            UnreadPrefixes = [.. states.Keys.Union(markets.Dexes.Followed).Where(dex => states.GetValueOrDefault(dex) is null).Select(dex => $"{dex}:")],
        };
    }

    private Balance Token(Balance token) => token with { Asset = NameOfToken(token.Asset) };

    private Balance Collateral(string dex, DexState state) => new()
    {
        Asset = NameOfCollateral(dex),
        Total = state.Equity,
        Available = state.Available,
    };
}
