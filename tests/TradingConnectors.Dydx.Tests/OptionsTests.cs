namespace TradingConnectors.Dydx.Tests;

public sealed class OptionsTests
{
    // The public test phrase of BIP-39.
    private const string Phrase = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";
    private const string Stranger = "dydx14zzueazeh0hj67cghhf9jypslcf9sh2n5k6art";

    private static readonly Dictionary<string, Action<DydxOptions>> Mistakes = new()
    {
        ["Mnemonic or PrivateKey is needed"] = options => options.Mnemonic = " ",
        ["both set"] = options => options.PrivateKey = new string('1', 64),
        ["but has 11"] = options => options.Mnemonic = Phrase[8..],
        ["Word 12 of DydxOptions.Mnemonic"] = options => options.Mnemonic = Phrase + "abandon",
        ["checksum of DydxOptions.Mnemonic"] = options => options.Mnemonic = Phrase.Replace("about", "abandon"),
        ["PrivateKey needs 64"] = options => (options.Mnemonic, options.PrivateKey) = (null, Phrase),
        ["AccountAddress must be"] = options => options.AccountAddress = Phrase,
        ["valid checksum"] = options => options.AccountAddress = Stranger[..^1] + "q",
        ["must be a dydx1"] = options => options.AccountAddress = "dydx1",
        ["AuthenticatorId is needed"] = options => options.AccountAddress = Stranger,
        ["AccountAddress is needed"] = options => options.AuthenticatorId = 0,
        ["Access must be"] = options => options.Access = (AccountAccess)7,
        ["AccountAddress is needed when Access is WatchOnly"] = options => (options.Access, options.Mnemonic) = (AccountAccess.WatchOnly, null),
        ["address of 43 characters"] = options => (options.Access, options.AccountAddress) = (AccountAccess.WatchOnly, Phrase),
        ["Subaccount must be from 0 to 128,000"] = options => options.Subaccount = -1,
        ["GrpcUrl is needed"] = options => options.Network = DydxNetwork.Local,
        ["Network must be"] = options => options.Network = (DydxNetwork)7,
        ["WebSocketUrl must start with ws://"] = options => options.IndexerWebSocketUrl = new Uri("http://127.0.0.1"),
        ["ShortTermWindow must be from 1 to 40"] = options => options.ShortTermWindow = 41,
        ["RateLimits must allow"] = options => options.RateLimits = new DydxRateLimits { StatefulOrdersPerBlock = 0 },
        ["at least 1 of everything"] = options => options.RateLimits = new DydxRateLimits { NodeCallsPerMinute = 0 },
        ["FallbackGrpcUrls must be a list"] = options => options.FallbackGrpcUrls = [null!],
        ["FallbackGrpcUrls must start with http://"] = options => options.FallbackGrpcUrls = [new Uri("grpc://127.0.0.1")],
        ["MaxIndexerDelay must be"] = options => options.MaxIndexerDelay = TimeSpan.Zero,
        ["IndexerLag must be"] = options => options.IndexerLag = TimeSpan.FromSeconds(-1),
    };

    public static TheoryData<string> Causes => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void A_wrong_option_is_named_and_no_secret_is_quoted(string cause)
    {
        var options = new DydxOptions { Mnemonic = Phrase };
        Mistakes[cause](options);

        var error = Assert.Throws<ArgumentException>(() => new DydxVenue(options));

        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain("abandon", error.ToString());
    }

    [Fact]
    public void The_public_node_is_known_to_allow_250_calls_a_minute_and_nothing_is_assumed_of_another()
    {
        var own = new Uri("http://127.0.0.1:9090");
        var settings = new VenueSettings(new DydxOptions { Mnemonic = Phrase, Network = DydxNetwork.Mainnet, FallbackGrpcUrls = [own] });

        Assert.Equal([250, null], settings.Endpoints.Nodes.Select(settings.CallsPerMinute));
    }

    [Fact]
    public void Mainnet_has_to_be_chosen()
    {
        var byDefault = Endpoints.From(new DydxOptions());

        Assert.Equal("dydx-testnet-4", byDefault.ChainId);
        Assert.All([byDefault.Node, byDefault.Indexer, byDefault.Socket], url => Assert.Contains("test", url.Host));
        Assert.Equal("dydx-mainnet-1", Endpoints.From(new DydxOptions { Network = DydxNetwork.Mainnet }).ChainId);
    }

    [Theory]
    [InlineData("http://127.0.0.1:5/", "ws://127.0.0.1:5/v4/ws")]
    [InlineData("https://127.0.0.1:5/dydx/v4/", "wss://127.0.0.1:5/dydx/v4/ws")]
    public void The_stream_moves_with_the_indexer(string indexer, string socket) =>
        Assert.Equal(new Uri(socket), Endpoints.From(new DydxOptions { IndexerUrl = new Uri(indexer) }).Socket);

    [Fact]
    public void A_phrase_gives_the_same_address_in_any_case_and_spacing_and_shows_nowhere()
    {
        var options = new DydxOptions { Mnemonic = $" {Phrase.ToUpperInvariant().Replace(" ", " \n")}\n" };

        var venue = new DydxVenue(options);

        Assert.Equal(DydxKey.FromMnemonic(Phrase, "phrase").Address, venue.Address);
        Assert.DoesNotContain("abandon", $"{options} {venue} {new VenueSettings(options).Key}", StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Options_that_trade_can_be_switched_to_watching_and_the_key_is_then_not_kept()
    {
        var options = new DydxOptions { Mnemonic = Phrase };
        var owner = new VenueSettings(options).Subaccount.Owner;

        options.Access = AccountAccess.WatchOnly;
        var watching = new VenueSettings(options);

        Assert.Equal(owner, watching.Subaccount.Owner);
        Assert.Throws<InvalidOperationException>(() => watching.Key);
    }
}
