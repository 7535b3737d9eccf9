using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class AddressTests : ConnectorRig
{
    private const string Account = "0x00000000000000000000000000000000000000aa";
    private const string Other = "0x00000000000000000000000000000000000000bb";
    private const string AgentOfAccount = $$"""{"role":"agent","data":{"user":"{{Account}}"} }""";
    private const string User = """{"role":"user"}""";

    private string Signer => new VenueSettings(Options).Key.EthereumAddress;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_API_wallet_taken_for_the_account_stops_the_start_and_the_account_is_named(bool isConfigured)
    {
        Options.AccountAddress = isConfigured ? Signer : null;
        SetRole(Signer, AgentOfAccount);

        Assert.Contains($"{Signer} is an API wallet, which has no orders or positions of its own. Set AccountAddress to {Account}", await FailToStartAsync());
        Assert.Equal(1, Asked("userRole"));
    }

    [Theory]
    [InlineData(AgentOfAccount, User, false, $"The key is an API wallet of {Account}")]
    [InlineData(User, User, false, "nor an API wallet that it has approved on Testnet")]
    [InlineData("""{"role":"missing"}""", User, false, "nor an API wallet that it has approved on Testnet")]
    [InlineData(User, """{"role":"vault"}""", false, "only if it is given as VaultAddress")]
    [InlineData(User, User, true, "is neither a vault nor a sub-account")]
    [InlineData(User, $$"""{"role":"subAccount","data":{"master":"{{Account}}"} }""", true, $"is a sub-account of {Account}")]
    public async Task An_address_that_the_key_does_not_trade_stops_the_start(string signer, string other, bool isVault, string words)
    {
        (Options.AccountAddress, Options.VaultAddress) = isVault ? (null, Other) : (Other, (string?)null);
        SetRole(Signer, signer);
        SetRole(Other, other);

        Assert.Contains(words, await FailToStartAsync());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("""{"role":"vault"}""")]
    [InlineData($$"""{"role":"subAccount","data":{"master":"{{Account}}"} }""")]
    public async Task An_API_wallet_queries_and_subscribes_as_the_account_or_the_vault(string? vaultRole)
    {
        var vault = vaultRole is null ? null : Other;
        Options.AccountAddress = Account.ToUpperInvariant();
        Options.VaultAddress = vault?.ToUpperInvariant();
        SetRole(Signer, AgentOfAccount);
        SetRole(Other, vaultRole ?? User);
        await StartAsync();

        await RestingAsync(Bid(59_000));

        var requests = Exchange.Queries.Concat(Exchange.Subscriptions).Where(request => (string?)request["type"] != "userRole");
        Assert.Equal([vault ?? Account], requests.Select(request => (string?)request["user"]).OfType<string>().Distinct());
        Assert.Equal(vault, (string?)JsonNode.Parse(Exchange.Actions[0])!["vaultAddress"]);
    }

    [Fact]
    public async Task A_key_that_the_exchange_does_not_know_starts_with_a_warning()
    {
        SetRole(Signer, """{"role":"missing"}""");

        await StartAsync();

        await UntilAsync(() => Warned("Check the key and the network"));
    }

    private void SetRole(string address, string role) => Exchange.AnswerInfo("userRole", role, fits: query => (string?)query["user"] == address);
}
