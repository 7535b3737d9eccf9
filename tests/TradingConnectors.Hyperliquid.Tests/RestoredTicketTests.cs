using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class RestoredTicketTests : ConnectorRig
{
    private readonly MemoryJournal _journal = new();

    [Fact]
    public void A_ticket_of_format_version_1_is_read()
    {
        var ticket = SignedTicket.Restore("0x01", """{"signer":"0xab","nonce":3,"signedAt":2,"expiresAfter":9,"newestTwapBefore":7}""");

        Assert.Equal((new RequestWindow("0xab", 3, 2, 9), 7ul), (ticket.Window, ticket.NewestTwapBefore));
    }

    [Fact]
    public async Task The_journalled_nonce_is_spent_and_the_key_is_not_in_the_journal()
    {
        var id = await CrashWithAnOrderOnItsWayAsync();

        await StartAsync();

        await UntilAsync(() => Story(id) == "Failed");
        Assert.Equal(NonceOf(Assert.Single(Sent("order"))), NonceOf(Assert.Single(Sent("noop"))));
        Assert.Contains($"{NonceOf(Sent("order")[0])}", _journal.Text, StringComparison.Ordinal);
        Assert.DoesNotContain(Exchange.PrivateKey[2..], _journal.Text, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Under_a_new_key_no_noop_is_taken_as_proof_and_the_deadline_decides()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        var deadline = Time.GetUtcNow() + Options.RequestLifetime;
        var id = await CrashWithAnOrderOnItsWayAsync();
        Options.AccountAddress = new VenueSettings(Options).User;
        Options.PrivateKey = $"0x{new string('7', 64)}";
        Exchange.AnswerInfo("userRole", $$"""{"role":"agent","data":{"user":"{{Options.AccountAddress}}"} }""", fits: query => (string?)query["user"] != Options.AccountAddress);

        var starting = StartAsync();
        await RunUntilAsync(() => Story(id) == "Unconfirmed Failed" || starting.IsFaulted);

        await starting;
        Assert.Empty(Sent("noop"));
        Assert.True(Events<OrderFailed>()[0].Timestamp > deadline);
    }

    [Fact]
    public async Task A_venue_that_only_watches_sends_no_noop_even_with_the_key_and_the_deadline_decides()
    {
        Options.RequestLifetime = TimeSpan.FromSeconds(15);
        var id = await CrashWithAnOrderOnItsWayAsync();
        Options.Access = AccountAccess.WatchOnly;

        var starting = StartAsync();
        await RunUntilAsync(() => Story(id) == "Unconfirmed Failed" || starting.IsFaulted);

        await starting;
        Assert.Equal(Sent("order"), Exchange.Actions);
    }

    [Fact]
    public async Task The_same_account_on_another_network_is_refused()
    {
        await CrashWithAnOrderOnItsWayAsync();
        Options.Network = HyperliquidNetwork.Mainnet;

        var refusal = Assert.Throws<JournalException>(() => new Connector(new HyperliquidVenue(Options), Patience()));

        Assert.Matches(@"belongs to 0x\w+ \(Testnet\) on hyperliquid, not to 0x\w+ \(Mainnet\)", refusal.Message);
    }

    protected override ConnectorOptions Patience() => new() { AttemptTimeout = AttemptTimeout, MaxQueueTime = AttemptTimeout, Journal = _journal };

    private static long NonceOf(string body) => (long)JsonNode.Parse(body)!["nonce"]!;

    private async Task<ClientOrderId> CrashWithAnOrderOnItsWayAsync()
    {
        await StartAsync();
        var held = Exchange.HoldActions("order", Execution.DoesNotRun, answer: "");
        var id = Connector.Place(Bid(59_000));
        await held.Arrived;
        await CrashAsync(_journal);
        held.Release();
        return id;
    }
}
