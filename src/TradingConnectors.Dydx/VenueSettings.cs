using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>The options, checked and with their defaults resolved. No error quotes a value, because a key may have been pasted anywhere.</summary>
internal sealed class VenueSettings
{
    private const int LastSubaccount = 128_000;
    private const int PublicNodeCalls = 250;

    private readonly DydxKey? _key;
    private readonly Subaccount? _subaccount;

    public VenueSettings(DydxOptions options)
    {
        Access = Enum.IsDefined(options.Access) ? options.Access : throw Checks.Fault(nameof(options.Access), "must be Trading, WatchOnly or MarketDataOnly");
        if (CanTrade)
        {
            _key = KeyOf(options);
            Authenticator = options.AuthenticatorId;
        }

        if (HasAccount)
        {
            var owner = _key is null ? WatchedOwnerOf(options) : OwnerOf(options, _key);
            _subaccount = new Subaccount(owner, (uint)Count(options.Subaccount, 0, LastSubaccount, nameof(options.Subaccount)));
        }

        Endpoints = Endpoints.From(options);
        RateLimits = options.RateLimits?.Copy();
        if (RateLimits is { StatefulOrdersPerBlock: < 1 } or { StatefulOrdersPer100Blocks: < 1 } or { ShortTermMessagesPer5Blocks: < 1 } or { IndexerRequestsPer10Seconds: < 1 } or { NodeCallsPerMinute: < 1 })
        {
            throw Checks.Fault(nameof(options.RateLimits), "must allow at least 1 of everything");
        }

        MaxRateLimitWait = Wait(options.MaxRateLimitWait, nameof(options.MaxRateLimitWait));
        MaxSequenceAttempts = Count(options.MaxSequenceAttempts, 1, 100, nameof(options.MaxSequenceAttempts));
        ShortTermWindow = (uint)Count(options.ShortTermWindow, 1, (int)ChainRules.ShortBlockWindow, nameof(options.ShortTermWindow));
        BlockInterval = options.BlockInterval is { } interval ? Checks.Period(interval, nameof(options.BlockInterval)) : null;
        RequestLifetime = Checks.Period(options.RequestLifetime, nameof(options.RequestLifetime));
        IndexerLag = Wait(options.IndexerLag, nameof(options.IndexerLag));
        MaxIndexerDelay = Checks.Period(options.MaxIndexerDelay, nameof(options.MaxIndexerDelay));
        Socket = new SocketSettings
        {
            Url = Endpoints.Socket,
            TimeProvider = options.TimeProvider ?? throw Checks.Fault(nameof(options.TimeProvider), "must not be null"),
            PingInterval = TimeSpan.FromSeconds(30),
            SilenceTimeout = Checks.Period(options.SilenceTimeout, nameof(options.SilenceTimeout)),
            ResponseTimeout = Checks.Period(options.SubscribeTimeout, nameof(options.SubscribeTimeout)),
        };
    }

    public AccountAccess Access { get; }

    public bool CanTrade => Access == AccountAccess.Trading;

    public bool HasAccount => Access != AccountAccess.MarketDataOnly;

    /// <exception cref="InvalidOperationException">The venue does not trade.</exception>
    public DydxKey Key => _key ?? throw new InvalidOperationException($"The venue has no key, because DydxOptions.Access is {Access}.");

    public ulong? Authenticator { get; }

    /// <summary>Whose orders, fills and positions these are. Its owner is never a permissioned key, for which all answers are empty.</summary>
    /// <exception cref="InvalidOperationException">The venue serves only market data.</exception>
    public Subaccount Subaccount => _subaccount ?? throw new InvalidOperationException($"The venue has no account, because DydxOptions.Access is {Access}.");

    public Endpoints Endpoints { get; }

    public DydxRateLimits? RateLimits { get; }

    public TimeSpan MaxRateLimitWait { get; }

    public int MaxSequenceAttempts { get; }

    public uint ShortTermWindow { get; }

    public TimeSpan? BlockInterval { get; }

    public TimeSpan RequestLifetime { get; }

    public TimeSpan IndexerLag { get; }

    public TimeSpan MaxIndexerDelay { get; }

    public SocketSettings Socket { get; }

    public TimeProvider TimeProvider => Socket.TimeProvider;

    public static OptionChecks Checks { get; } = new(nameof(DydxOptions));

    /// <summary>The calls that a node is known to allow in a minute, or null.</summary>
    public int? CallsPerMinute(Uri node) => RateLimits is null ? null : RateLimits.NodeCallsPerMinute ?? (Endpoints.IsPublicNode(node) ? PublicNodeCalls : null);

    private static DydxKey KeyOf(DydxOptions options) => (PastedText.Joined(options.Mnemonic) is null, PastedText.Joined(options.PrivateKey) is null) switch
    {
        (false, true) => DydxKey.FromMnemonic(options.Mnemonic!, $"{nameof(DydxOptions)}.{nameof(options.Mnemonic)}"),
        (true, false) => DydxKey.FromPrivateKey(options.PrivateKey!, $"{nameof(DydxOptions)}.{nameof(options.PrivateKey)}"),
        (true, true) => throw Checks.Fault(nameof(options.Mnemonic), "or PrivateKey is needed"),
        _ => throw Checks.Fault(nameof(options.Mnemonic), "and PrivateKey are both set, but only one key can sign"),
    };

    private static string OwnerOf(DydxOptions options, DydxKey key)
    {
        var owner = PastedText.Joined(options.AccountAddress);
        return (owner, options.AuthenticatorId) switch
        {
            (null, null) => key.Address,
            (null, _) => throw Checks.Fault(nameof(options.AccountAddress), "is needed with AuthenticatorId: it names the account that the permissioned key trades for"),
            (_, null) when ValidAddress(owner) != key.Address => throw Checks.Fault(nameof(options.AuthenticatorId), "is needed, because the key is not that of AccountAddress"),
            _ => ValidAddress(owner),
        };
    }

    // Options that trade can be switched to watching as they are, so a key may stand in for the address. It is not kept.
    private static string WatchedOwnerOf(DydxOptions options)
    {
        if (PastedText.Joined(options.AccountAddress) is { } owner)
        {
            return ValidAddress(owner);
        }

        var hasKey = PastedText.Joined(options.Mnemonic) is not null || PastedText.Joined(options.PrivateKey) is not null;
        return hasKey ? OwnerOf(options, KeyOf(options)) : throw Checks.Fault(nameof(options.AccountAddress), "is needed when Access is WatchOnly: it names the account to watch");
    }

    private static string ValidAddress(string address) =>
        DydxAddress.IsValid(address) ? address : throw Checks.Fault(nameof(DydxOptions.AccountAddress), "must be a dydx1 address of 43 characters with a valid checksum");

    private static int Count(int value, int least, int most, string option) =>
        value >= least && value <= most ? value : throw Checks.Fault(option, FormattableString.Invariant($"must be from {least} to {most:N0}"));

    private static TimeSpan Wait(TimeSpan value, string option) =>
        value >= TimeSpan.Zero && value.TotalHours <= 1 ? value : throw Checks.Fault(option, "must be between zero and an hour");
}
