using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The options, checked and with their defaults resolved. No error quotes a value, because a key may have been pasted anywhere.</summary>
internal sealed class VenueSettings
{
    public VenueSettings(HyperliquidOptions options)
    {
        Require(Enum.IsDefined(options.Network), nameof(options.Network), "must be Testnet or Mainnet");
        Require(options.TimeProvider is not null, nameof(options.TimeProvider), "must not be null");
        Require(options.SilenceTimeout > options.PingInterval, nameof(options.SilenceTimeout), "must be longer than PingInterval");
        Require(options.BuilderDexes?.All(dex => !string.IsNullOrWhiteSpace(dex)) == true, nameof(options.BuilderDexes), "must be a list of names");
        Require(options.RequestWeightPerMinute is null or >= 600, nameof(options.RequestWeightPerMinute), "must be at least 600, which starting needs, or null");
        Require(options.MaxRateLimitWait >= TimeSpan.Zero && options.MaxRateLimitWait <= TimeSpan.FromDays(1), nameof(options.MaxRateLimitWait), "must be between zero and a day");
        Require(!(options.CancelAllAfter < TimeSpan.FromSeconds(15) || options.CancelAllAfter > TimeSpan.FromDays(1)), nameof(options.CancelAllAfter), "must be between 15 seconds and a day");

        BuilderDexes = [.. options.BuilderDexes!.Select(dex => dex.Trim())];
        SendsOverWebSocket = options.SendOverWebSocket;
        RequestWeightPerMinute = options.RequestWeightPerMinute;
        MaxRateLimitWait = options.MaxRateLimitWait;
        CancelAllAfter = options.CancelAllAfter;
        Key = Secp256k1Key.Parse(options.PrivateKey, $"{nameof(HyperliquidOptions)}.{nameof(options.PrivateKey)}");
        Network = options.Network;
        Vault = Address(options.VaultAddress, nameof(options.VaultAddress));
        var account = Address(options.AccountAddress, nameof(options.AccountAddress));
        User = Vault ?? account ?? Key.EthereumAddress;
        RequestLifetime = Duration(options.RequestLifetime, nameof(options.RequestLifetime));
        Url = Endpoint(options.Url, nameof(options.Url), "http")
            ?? new Uri(Network == HyperliquidNetwork.Mainnet ? "https://api.hyperliquid.xyz" : "https://api.hyperliquid-testnet.xyz");
        Socket = new SocketSettings
        {
            Url = Endpoint(options.WebSocketUrl, nameof(options.WebSocketUrl), "ws") ?? SocketUnder(Url),
            TimeProvider = options.TimeProvider!,
            PingInterval = Duration(options.PingInterval, nameof(options.PingInterval)),
            SilenceTimeout = Duration(options.SilenceTimeout, nameof(options.SilenceTimeout)),
            ResponseTimeout = Duration(options.SubscribeTimeout, nameof(options.SubscribeTimeout)),
        };
    }

    public Secp256k1Key Key { get; }

    public HyperliquidNetwork Network { get; }

    public string? Vault { get; }

    /// <summary>The address whose orders, fills and positions these are. It is never an API wallet's, for which all answers are empty.</summary>
    public string User { get; }

    public TimeSpan RequestLifetime { get; }

    public IReadOnlyList<string> BuilderDexes { get; }

    public bool SendsOverWebSocket { get; }

    public int? RequestWeightPerMinute { get; }

    public TimeSpan MaxRateLimitWait { get; }

    public TimeSpan? CancelAllAfter { get; }

    public Uri Url { get; }

    public SocketSettings Socket { get; }

    public TimeProvider TimeProvider => Socket.TimeProvider;

    private static string? Address(string? text, string option)
    {
        if (PastedText.Joined(text) is not { } digits)
        {
            return null;
        }

        digits = digits.StartsWith("0x", StringComparison.Ordinal) ? digits[2..] : digits;
        Require(digits.Length == 40 && digits.All(char.IsAsciiHexDigit), option, "must be an address of 40 hexadecimal digits");
        return "0x" + digits;
    }

    private static Uri? Endpoint(Uri? url, string option, string scheme)
    {
        Require(
            url is null || (url.IsAbsoluteUri && (url.Scheme == scheme || url.Scheme == scheme + "s")),
            option,
            $"must start with {scheme}:// or {scheme}s://");
        return url;
    }

    private static Uri SocketUnder(Uri url) =>
        new UriBuilder(url) { Scheme = url.Scheme == "https" ? "wss" : "ws", Path = url.AbsolutePath.TrimEnd('/') + "/ws" }.Uri;

    private static TimeSpan Duration(TimeSpan value, string option)
    {
        Require(value >= TimeSpan.FromMilliseconds(1) && value <= TimeSpan.FromDays(1), option, "must be between a millisecond and a day");
        return value;
    }

    private static void Require(bool holds, string option, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"{nameof(HyperliquidOptions)}.{option} {rule}.");
        }
    }
}
