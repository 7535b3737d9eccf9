using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Dydx;

/// <summary>The settings of a <see cref="DydxVenue"/>, which reads them once, when it is constructed.</summary>
public sealed class DydxOptions
{
    /// <summary>
    /// What the venue may do. The default, <see cref="AccountAccess.Trading"/>, needs a key. <see cref="AccountAccess.WatchOnly"/> needs only
    /// <see cref="AccountAddress"/>, and <see cref="AccountAccess.MarketDataOnly"/> neither. Those two sign nothing, even if a key is given.
    /// </summary>
    public AccountAccess Access { get; set; }

    /// <summary>The secret phrase of the key that signs: 12 to 24 English words. Give this or <see cref="PrivateKey"/>.</summary>
    public string? Mnemonic { get; set; }

    /// <summary>The key that signs, as 64 hexadecimal digits; <c>0x</c>, spaces and quotes are ignored.</summary>
    public string? PrivateKey { get; set; }

    /// <summary>The <c>dydx1…</c> address that is watched, or that a permissioned key trades for. Leave it out when the key is the account's own.</summary>
    public string? AccountAddress { get; set; }

    /// <summary>The id of the account's authenticator that permits the key. It goes with <see cref="AccountAddress"/>.</summary>
    public ulong? AuthenticatorId { get; set; }

    /// <summary>The number of the subaccount to trade, from 0, the default, to 128,000.</summary>
    public int Subaccount { get; set; }

    /// <summary>The chain that transactions are signed for and, unless addresses are given, sent to. The default is testnet.</summary>
    public DydxNetwork Network { get; set; }

    /// <summary>The <c>http</c> or <c>https</c> address of a node's gRPC service, in place of the network's public one.</summary>
    public Uri? GrpcUrl { get; set; }

    /// <summary>Up to 8 further nodes, in order of preference, for when the first fails, refuses calls or falls behind. By default there are none.</summary>
    public IList<Uri> FallbackGrpcUrls { get; set; } = [];

    /// <summary>The <c>http</c> or <c>https</c> address of an indexer, in place of the network's own.</summary>
    public Uri? IndexerUrl { get; set; }

    /// <summary>The <c>ws</c> or <c>wss</c> address of the stream. The default is <c>/v4/ws</c> under the indexer in use.</summary>
    public Uri? IndexerWebSocketUrl { get; set; }

    /// <summary>The rate limits to stay within. Null switches limiting off, which suits a sandbox without limits.</summary>
    public DydxRateLimits? RateLimits
    {
        get;

        // A trimmed program that reads these options from configuration needs the nested ones too.
        [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(DydxRateLimits))]
        set;
    } = new();

    /// <summary>How long an order may wait for a block with room in the node's limits before it fails; 3 seconds by default.</summary>
    public TimeSpan MaxRateLimitWait { get; set; } = TimeSpan.FromSeconds(3);

    /// <summary>After this many account sequence mismatches in a row, a long-term, conditional or TWAP order fails, or its cancel is refused; 3 by default.</summary>
    public int MaxSequenceAttempts { get; set; } = 3;

    /// <summary>The most blocks that a short-term order lives, up to the chain's 40. The default of 35 leaves room for a node that is behind.</summary>
    public int ShortTermWindow { get; set; } = 35;

    /// <summary>The time between blocks, used to convert an order's lifetime into blocks. The default is to measure it.</summary>
    public TimeSpan? BlockInterval { get; set; }

    /// <summary>
    /// How long after signing a block may still include a long-term, conditional or TWAP order; 20 seconds by default.
    /// It does not limit how long the order rests.
    /// </summary>
    public TimeSpan RequestLifetime { get; set; } = TimeSpan.FromSeconds(20);

    /// <summary>
    /// How far the indexer's caches and replicas may trail the height that it reports; 2 seconds by default.
    /// The end of a short-term order is reported this much later, so that its executed amount includes every fill.
    /// </summary>
    public TimeSpan IndexerLag { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>
    /// How far the indexer may fall behind the chain; 10 seconds by default. Books and prices that are older are withdrawn, and the
    /// connector is not ready while the indexer trails the node by more.
    /// </summary>
    public TimeSpan MaxIndexerDelay { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>The clock of the venue and its connector.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>How long the stream, which announces every block, may deliver nothing before it is reconnected; 30 seconds by default.</summary>
    public TimeSpan SilenceTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How long the indexer may take to accept the stream's connection, and to acknowledge a subscription; 10 seconds by default.</summary>
    public TimeSpan SubscribeTimeout { get; set; } = TimeSpan.FromSeconds(10);
}
