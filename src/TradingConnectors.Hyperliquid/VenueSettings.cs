using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The options, checked and with their defaults resolved. No error quotes a value, because a key may have been pasted anywhere.</summary>
internal sealed class VenueSettings
{
    private static readonly OptionChecks Checks = new(nameof(HyperliquidOptions));

    private readonly Secp256k1Key? _key;
    private readonly string? _user;

    public VenueSettings(HyperliquidOptions options)
    {
        Checks.Require(Enum.IsDefined(options.Network), nameof(options.Network), "must be Testnet or Mainnet");
        Checks.Require(Enum.IsDefined(options.Access), nameof(options.Access), "must be Trading, WatchOnly or MarketDataOnly");
        Checks.Require(options.TimeProvider is not null, nameof(options.TimeProvider), "must not be null");
        Checks.Require(options.SilenceTimeout > options.PingInterval, nameof(options.SilenceTimeout), "must be longer than PingInterval");
        Checks.Require(options.BuilderDexes?.All(dex => !string.IsNullOrWhiteSpace(dex)) == true, nameof(options.BuilderDexes), "must be a list of names");
        Checks.Require(options.RequestWeightPerMinute is null or >= 600, nameof(options.RequestWeightPerMinute), "must be at least 600, which starting needs, or null");
        Checks.Require(options.MaxRateLimitWait >= TimeSpan.Zero && options.MaxRateLimitWait <= TimeSpan.FromDays(1), nameof(options.MaxRateLimitWait), "must be between zero and a day");
        Checks.Require(!(options.CancelAllAfter < TimeSpan.FromSeconds(15) || options.CancelAllAfter > TimeSpan.FromDays(1)), nameof(options.CancelAllAfter), "must be between 15 seconds and a day");
        Checks.Require(options.CancelAllAfter is null || options.Access == AccountAccess.Trading, nameof(options.CancelAllAfter), "must be left out unless Access is Trading");

        BuilderDexes = [.. options.BuilderDexes!.Select(dex => dex.Trim())];
        SendsOverWebSocket = options.SendOverWebSocket;
        RequestWeightPerMinute = options.RequestWeightPerMinute;
        MaxRateLimitWait = options.MaxRateLimitWait;
        CancelAllAfter = options.CancelAllAfter;
        Access = options.Access;
        Network = options.Network;
        _key = Access == AccountAccess.Trading ? KeyOf(options) : null;
        if (Access != AccountAccess.MarketDataOnly)
        {
            Vault = Address(options.VaultAddress, nameof(options.VaultAddress));
            var account = Address(options.AccountAddress, nameof(options.AccountAddress));
            _user = Vault ?? account ?? _key?.EthereumAddress ?? AddressOfUnusedKey(options);
        }

        RequestLifetime = Checks.Period(options.RequestLifetime, nameof(options.RequestLifetime));
        Url = Checks.Url(options.Url, nameof(options.Url), "http")
            ?? new Uri(Network == HyperliquidNetwork.Mainnet ? "https://api.hyperliquid.xyz" : "https://api.hyperliquid-testnet.xyz");
        Socket = new SocketSettings
        {
            Url = Checks.Url(options.WebSocketUrl, nameof(options.WebSocketUrl), "ws") ?? SocketUnder(Url),
            TimeProvider = options.TimeProvider!,
            PingInterval = Checks.Period(options.PingInterval, nameof(options.PingInterval)),
            SilenceTimeout = Checks.Period(options.SilenceTimeout, nameof(options.SilenceTimeout)),
            ResponseTimeout = Checks.Period(options.SubscribeTimeout, nameof(options.SubscribeTimeout)),
        };
    }

    public AccountAccess Access { get; }

    /// <exception cref="InvalidOperationException">The venue does not trade, and has kept no key.</exception>
    public Secp256k1Key Key => _key ?? throw Forbidden("signs and sends nothing");

    public HyperliquidNetwork Network { get; }

    public string? Vault { get; }

    /// <summary>The address whose orders, fills and positions these are. It is never an API wallet's, for which all answers are empty.</summary>
    /// <exception cref="InvalidOperationException">The venue serves only market data.</exception>
    public string User => _user ?? throw Forbidden("has no account");

    public TimeSpan RequestLifetime { get; }

    public IReadOnlyList<string> BuilderDexes { get; }

    public bool SendsOverWebSocket { get; }

    public int? RequestWeightPerMinute { get; }

    public TimeSpan MaxRateLimitWait { get; }

    public TimeSpan? CancelAllAfter { get; }

    public Uri Url { get; }

    public SocketSettings Socket { get; }

    public TimeProvider TimeProvider => Socket.TimeProvider;

    /// <exception cref="InvalidOperationException">The venue does not trade.</exception>
    public void RequireKey() => _ = Key;

    private static Secp256k1Key KeyOf(HyperliquidOptions options) => Secp256k1Key.Parse(options.PrivateKey, $"{nameof(HyperliquidOptions)}.{nameof(options.PrivateKey)}");

    private static string AddressOfUnusedKey(HyperliquidOptions options) => PastedText.Joined(options.PrivateKey) is null
        ? throw Checks.Fault(nameof(options.AccountAddress), "must name the account to watch when Access is WatchOnly")
        : KeyOf(options).EthereumAddress;

    private static string? Address(string? text, string option)
    {
        if (PastedText.Joined(text) is not { } digits)
        {
            return null;
        }

        digits = digits.StartsWith("0x", StringComparison.Ordinal) ? digits[2..] : digits;
        Checks.Require(digits.Length == 40 && digits.All(char.IsAsciiHexDigit), option, "must be an address of 40 hexadecimal digits");
        return "0x" + digits;
    }

    private static Uri SocketUnder(Uri url) =>
        new UriBuilder(url) { Scheme = url.Scheme == "https" ? "wss" : "ws", Path = url.AbsolutePath.TrimEnd('/') + "/ws" }.Uri;

    private InvalidOperationException Forbidden(string consequence) => new($"HyperliquidOptions.Access is {Access}, so the venue {consequence}.");
}
