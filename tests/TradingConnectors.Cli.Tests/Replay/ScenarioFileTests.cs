using static TradingConnectors.Cli.Tests.Script;

namespace TradingConnectors.Cli.Tests;

public class ScenarioFileTests
{
    private static readonly string Valid = Of(Buy("bid", 10), Block(), Cancel("bid", Until(20)));

    [Theory]
    [InlineData("\"quantums\":10", "\"quantums\":0", "ErrInvalidOrderQuantums")]
    [InlineData("\"market\":0", "\"market\":7", "ErrInvalidClob")]
    [InlineData("\"subaccount\":\"alice/0\"", "\"subaccount\":\"alice/128001\"", "ErrInvalidSubaccountIdNumber")]
    [InlineData("\"subaccount\":\"alice/0\"", "\"subaccount\":\"/0\"", "ErrInvalidSubaccountIdOwner")]
    [InlineData("100,\"goodTilBlock\":20", "100", "ErrInvalidOrderGoodTilBlock")]
    [InlineData("\"side\"", "\"kind\":\"longTerm\",\"side\"", "ErrInvalidStatefulOrderGoodTilBlockTime")]
    [InlineData("100,\"goodTilBlock\":20", "100,\"goodTilBlockTime\":9,\"kind\":\"conditional\",\"condition\":\"stopLoss\"", "ErrInvalidConditionalOrderTriggerSubticks")]
    [InlineData("100,\"goodTilBlock\":20", "100,\"goodTilBlockTime\":9,\"kind\":\"twap\",\"twap\":{\"duration\":0,\"interval\":0}", "ErrInvalidPlaceOrder")]
    public async Task What_the_chain_would_refuse_is_the_result_of_its_step(string before, string after, string result)
    {
        var run = await ToolRun.ReplayAsync(Valid.Replace(before, after));

        Assert.Equal((0, 3), (run.ExitCode, run.Lines.Length));
        Assert.Equal(result, run.Lines[0].GetProperty("result").GetString());
    }

    [Theory]
    [InlineData("\"quantums\"", "\"quantum\"", ":3:94: at $.steps[0].place.quantum, the key \"quantum\" is unknown; the nearest is \"quantums\".")]
    [InlineData("\"clientId\":0", "\"clientId\":4294967296", "place.clientId, expected a whole number from 0 to 4294967295")]
    [InlineData("\"buy\"", "\"long\"", "the side \"long\" is unknown; the choices are \"buy\", \"sell\".")]
    [InlineData("\"market\":0", "\"market\":\"BTC-USD\"", "the ticker \"BTC-USD\" is unknown; the choices are \"UNIT-USD\".")]
    [InlineData("\"subaccount\":\"alice/0\"", "\"subaccount\":\"alice\"", "expected a subaccount like \"alice/0\"")]
    [InlineData("\"bob/0\"", "\"alice/00\"", "the subaccount \"alice/0\" is repeated")]
    [InlineData("\"bob/0\"", "\"bob/128001\"", "$.genesis.subaccounts[\"bob/128001\"], a genesis subaccount needs")]
    [InlineData("\"usdc\":1000000", "\"positions\":{\"3\":1}", "the genesis has no market 3")]
    [InlineData("\"usdc\":1000000", "\"usdc\":null", "usdc, expected a whole number of at most 100 digits but found null.")]
    [InlineData("\"stepBaseQuantums\":1", "\"stepBaseQuantums\":0", "$.genesis.markets[0].stepBaseQuantums, expected a whole number from 1")]
    [InlineData("\"markets\":[", "\"markets\":[" + Market + ",", "$.genesis.markets[1].id, there is already a market 0")]
    [InlineData("{\"genesis\"", "{\"name\":5,\"genesis\"", "$.name, expected a string")]
    public async Task A_fault_in_a_value_refuses_the_file(string before, string after, string words) =>
        (await ToolRun.ReplayAsync(Valid.Replace(before, after))).AssertRefused(words);

    [Theory]
    [InlineData("{}", "$.steps[1], a step needs exactly one of")]
    [InlineData("""{"block":{},"restart":{}}""", "a step needs exactly one of")]
    [InlineData("""{"restart":{"now":true}}""", "this object takes none")]
    [InlineData("""{"cancel":{"label":"ask"}}""", "the earlier label \"ask\" is unknown; the choices are \"bid\".")]
    [InlineData("""{"cancel":{"label":"bid","clientId":1}}""", "either by \"label\", or by")]
    [InlineData("""{"cancel":{}}""", "either by \"label\", or by")]
    [InlineData("""{"block":{"count":0}}""", "from 1 to 10000000")]
    [InlineData("""{"block":{"seconds":-1}}""", "from 0 to 4294967295")]
    [InlineData("""{"block":{"count":10000000}},{"block":{}}""", "$.steps[2].block, the file passes the limit of 10000000 blocks in all.")]
    [InlineData("""{"block":{"prices":{"0":0}}}""", "prices[\"0\"], expected a whole number from 1")]
    [InlineData("""{"block":{"prices":{"0":1,"unit-usd":2}}}""", "market 0 is repeated")]
    [InlineData("""{"block":{"status":{"0":"paused"}}}""", "the choices are \"active\", \"initializing\", \"finalSettlement\".")]
    public async Task A_fault_in_the_last_step_keeps_the_first_from_running(string step, string words) =>
        (await ToolRun.ReplayAsync(Of(Buy("bid", 10), step))).AssertRefused(words);

    [Fact]
    public async Task A_label_is_placed_once() =>
        (await ToolRun.ReplayAsync(Of(Buy("bid", 10), Sell("bid", 10)))).AssertRefused("an earlier order has the label \"bid\"");

    [Fact]
    public async Task A_ticker_that_two_markets_share_is_refused_only_where_it_is_used()
    {
        var twins = Valid.Replace("\"markets\":[", $"\"markets\":[{Market.Replace("\"id\":0", "\"id\":1")},");

        Assert.Equal(0, (await ToolRun.ReplayAsync(twins)).ExitCode);
        (await ToolRun.ReplayAsync(twins.Replace("\"market\":0", "\"market\":\"unit-usd\""))).AssertRefused("several markets have the ticker");
    }

    [Fact]
    public async Task A_file_in_capitals_gives_the_same_lines_with_its_own_spelling_of_labels_and_owners()
    {
        var usual = await ToolRun.ReplayAsync(Valid);

        var run = await ToolRun.ReplayAsync(Valid.ToUpperInvariant());

        Assert.Equal(usual.Output.Replace("\"bid\"", "\"BID\"").Replace("alice", "ALICE").Replace("bob", "BOB"), run.Output);
    }

    [Fact]
    public async Task A_label_an_owner_and_a_ticker_are_referred_to_in_any_case()
    {
        var usual = await ToolRun.ReplayAsync(Of(Buy("bid", 10), Sell("ask", 4), Block(), Cancel("bid", Until(20))));

        var run = await ToolRun.ReplayAsync(
            Of(Place("bid", "ALICE/0", "Buy", 10), Sell("ask", 4).Replace("\"market\":0", "\"market\":\"unit-usd\""), Block(), Cancel("Bid", Until(20))));

        Assert.Contains("\"reason\":\"USER_CANCELED\",\"filled\":4", run.Output);
        Assert.Equal(usual, run);
    }

    [Fact]
    public async Task Labels_and_genesis_owners_that_differ_only_in_case_stay_apart()
    {
        var run = await ToolRun.ReplayAsync(Of(Buy("x", 10), Sell("X", 10), Block()).Replace("bob/", "Alice/"));

        Assert.Contains("""
            "Alice/0":{"usdc":1001000,"positions":{"0":-10}},"alice/0":{"usdc":999000,"positions":{"0":10}}
            """, run.Lines[^1].GetRawText());
        Assert.Equal(["x", "X"], run.Lines[^1].GetProperty("orders").EnumerateObject().Select(order => order.Name));
    }

    [Fact]
    public async Task Balances_and_levels_beyond_64_bits_are_exact()
    {
        var scenario = Of(Buy("a", 7), Buy("b", 7, id: 1), Sell("c", 1), Block())
            .Replace("\"quantums\":7", "\"quantums\":18446744073709551615")
            .Replace("1000000", "340282366920938463463374607431768211457");

        var line = (await ToolRun.ReplayAsync(scenario)).Lines[^1].GetRawText();

        Assert.Contains("\"usdc\":340282366920938463463374607431768211357", line);
        Assert.Contains("\"bids\":[[100,36893488147419103229]]", line);
    }

    [Fact]
    public async Task Text_from_the_file_cannot_steer_a_terminal()
    {
        const string Hostile = @"\u001b[2J\u009b\u007f\u2028\n";

        var played = await ToolRun.ReplayAsync(Of(Buy(Hostile, 10)));
        var refused = await ToolRun.ReplayAsync(Of(Cancel(Hostile + new string('x', 5000), Until(5))));

        Assert.Matches("^[ -~]+\n$", played.Output);
        Assert.Equal("\u001b[2J\u009b\u007f\u2028\n", played.Lines[0].GetProperty("orders").EnumerateObject().Single().Name);
        refused.AssertRefused($@"""\u001b[2J\u009b\u007f\u2028\u000a{new string('x', 32)}...""");
    }
}
