namespace TradingConnectors.Hyperliquid;

/// <summary>The settings of a <see cref="HyperliquidVenue"/>, which reads them once, when it is constructed.</summary>
public sealed class HyperliquidOptions
{
    /// <summary>
    /// What the venue may do. The default is to trade, which needs <see cref="PrivateKey"/>. To watch an account, its address is enough,
    /// and market data needs neither. In those two cases nothing is signed or sent, even if a key is given.
    /// </summary>
    public AccountAccess Access { get; set; }

    /// <summary>The key that signs: the account's own, or an API wallet's. It is 64 hexadecimal digits; <c>0x</c>, spaces and quotes are ignored.</summary>
    public string? PrivateKey { get; set; }

    /// <summary>The account that an API wallet signs for, or that is watched. Leave it out when the key is the account's own.</summary>
    public string? AccountAddress { get; set; }

    /// <summary>A vault or sub-account to trade in place of the account.</summary>
    public string? VaultAddress { get; set; }

    /// <summary>The network that requests are signed for and, unless <see cref="Url"/> is set, sent to. The default is testnet.</summary>
    public HyperliquidNetwork Network { get; set; }

    /// <summary>An <c>http</c> or <c>https</c> address to use in place of the network's own, without <c>/info</c> or <c>/exchange</c>.</summary>
    public Uri? Url { get; set; }

    /// <summary>The <c>ws</c> or <c>wss</c> address of the stream. The default is <c>/ws</c> under the HTTP address in use.</summary>
    public Uri? WebSocketUrl { get; set; }

    /// <summary>
    /// Builder-deployed dexes to trade on, such as <c>xyz</c> for the pair <c>xyz:TSLA-USD</c>. Each costs its own queries.
    /// Any other dex is added automatically once the account is found to use it.
    /// </summary>
    public IReadOnlyList<string> BuilderDexes { get; set; } = [];

    /// <summary>Whether orders and cancels go over the stream's connection while that works, and over HTTP only otherwise.</summary>
    public bool SendOverWebSocket { get; set; }

    /// <summary>
    /// The request weight that this venue may spend in a minute, at least 600. The default is the exchange's 1,200 for an IP
    /// address. Null switches limiting off, for a sandbox or a node without limits.
    /// </summary>
    public int? RequestWeightPerMinute { get; set; } = 1200;

    /// <summary>How long an order may wait for room in the rate limit before it fails unsent; 1 second by default. Reduce-only orders use a reserved part of the limit, and this wait does not apply to them.</summary>
    public TimeSpan MaxRateLimitWait { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A dead-man switch: the exchange cancels every order of the account once it has not heard from this venue for this long,
    /// from 15 seconds to a day. The venue renews it three times in each such period. Starting fails if the account is not eligible.
    /// </summary>
    public TimeSpan? CancelAllAfter { get; set; }

    /// <summary>The clock of the venue and its connector.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>
    /// How long after signing the exchange may still run a request to place orders; 15 seconds by default.
    /// It does not limit how long an order rests.
    /// </summary>
    public TimeSpan RequestLifetime { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>How often the stream is pinged; 10 seconds by default. The exchange drops a connection that is quiet for a minute.</summary>
    public TimeSpan PingInterval { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// How long the stream may deliver nothing before it is reconnected; 30 seconds by default. It must exceed <see cref="PingInterval"/>.
    /// A silent book is subscribed to again after a few seconds; raising this timeout lengthens that wait in proportion.
    /// </summary>
    public TimeSpan SilenceTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How long the exchange may take to accept the stream's connection, and to acknowledge a subscription; 10 seconds by default.</summary>
    public TimeSpan SubscribeTimeout { get; set; } = TimeSpan.FromSeconds(10);
}
