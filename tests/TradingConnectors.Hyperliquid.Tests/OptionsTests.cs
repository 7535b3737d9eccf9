namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Nothing here connects: the options are only read.</summary>
public sealed class OptionsTests
{
    private const string Key = "0x1111111111111111111111111111111111111111111111111111111111111111";

    private static readonly Dictionary<string, Action<HyperliquidOptions>> Mistakes = new()
    {
        ["PrivateKey needs 64"] = options => options.PrivateKey = Key + "1",
        ["PrivateKey is missing"] = options => options.PrivateKey = null,
        ["AccountAddress must be an address"] = options => options.AccountAddress = Key,
        ["VaultAddress must be an address"] = options => options.VaultAddress = "0x" + new string('g', 40),
        ["Access must be"] = options => options.Access = (AccountAccess)7,
        ["AccountAddress must name the account to watch"] = options => (options.Access, options.PrivateKey) = (AccountAccess.WatchOnly, null),
        ["CancelAllAfter must be left out unless Access is Trading"] = options => (options.Access, options.CancelAllAfter) = (AccountAccess.WatchOnly, TimeSpan.FromMinutes(1)),
        ["Network must be"] = options => options.Network = (HyperliquidNetwork)7,
        ["Url must start with http"] = options => options.Url = new Uri("ws://127.0.0.1:1"),
        ["WebSocketUrl must start with ws"] = options => options.WebSocketUrl = new Uri("/ws", UriKind.Relative),
        ["TimeProvider must not be null"] = options => options.TimeProvider = null!,
        ["RequestLifetime must be between"] = options => options.RequestLifetime = TimeSpan.Zero,
        ["SubscribeTimeout must be between"] = options => options.SubscribeTimeout = TimeSpan.MaxValue,
        ["BuilderDexes must be a list"] = options => options.BuilderDexes = [" "],
        ["RequestWeightPerMinute must be at least"] = options => options.RequestWeightPerMinute = 0,
        ["MaxRateLimitWait must be between"] = options => options.MaxRateLimitWait = TimeSpan.FromSeconds(-1),
        ["CancelAllAfter must be between"] = options => options.CancelAllAfter = TimeSpan.FromSeconds(5),
        ["SilenceTimeout must be longer than PingInterval"] = options => options.PingInterval = options.SilenceTimeout,
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_wrong_option_is_named_and_not_quoted(string message)
    {
        var options = new HyperliquidOptions { PrivateKey = Key };
        Mistakes[message](options);

        var error = Assert.Throws<ArgumentException>(() => new HyperliquidVenue(options));

        Assert.StartsWith($"HyperliquidOptions.{message}", error.Message);
        Assert.DoesNotContain("11111111", error.Message);
    }

    [Fact]
    public void Mainnet_is_used_only_when_chosen()
    {
        Assert.Equal("wss://api.hyperliquid-testnet.xyz/ws", new VenueSettings(new() { PrivateKey = Key }).Socket.Url.ToString());
        Assert.Equal("https://api.hyperliquid.xyz/", new VenueSettings(new() { PrivateKey = Key, Network = HyperliquidNetwork.Mainnet }).Url.ToString());
    }

    [Theory]
    [InlineData("http://127.0.0.1:8080", "ws://127.0.0.1:8080/ws")]
    [InlineData("https://localhost/hyperliquid/", "wss://localhost/hyperliquid/ws")]
    public void Setting_the_url_moves_the_socket_too(string url, string socket) =>
        Assert.Equal(socket, new VenueSettings(new() { PrivateKey = Key, Url = new Uri(url) }).Socket.Url.ToString());
}
