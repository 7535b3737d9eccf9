using static TradingConnectors.Cli.Tests.Script;

namespace TradingConnectors.Cli.Tests;

public class CheckOptionTests
{
    [Theory]
    [InlineData("""{"height":3}""", "height, step 2 should give 3 but gave 2.")]
    [InlineData("""{"height":"2"}""", "height, step 2 should give the string \"2\" but gave 2.")]
    [InlineData("""{"result":"ErrInvalidClob"}""", "result, step 2 should give the string \"ErrInvalidClob\" but gave \"ok\".")]
    [InlineData("""{"orders":{"bid":{"stored":true}}}""", "orders.bid.stored, step 2 should give true but gave false.")]
    [InlineData("""{"orders":{"bid":{"filled":null}}}""", "orders.bid.filled, step 2 should give null but gave 0.")]
    [InlineData("""{"orders":{"bid":{"twap":{}}}}""", "orders.bid.twap, step 2 should give an object but gave null.")]
    [InlineData("""{"orders":{"ask":null}}""", "orders.ask, step 2 should give null but gave no such key.")]
    [InlineData("""{"books":{"0":{"bids":[]}}}""", "books[\"0\"].bids, step 2 should give a list of 0 but gave [[100,10]].")]
    [InlineData("""{"books":{"0":{"bids":[[100,9]]}},"time":0}""", "books[\"0\"].bids[0][1], step 2 should give 9 but gave 10 (the first of 2 differences).")]
    public async Task A_difference_is_named_with_its_step_and_path_after_every_line_is_printed(string expectation, string words)
    {
        var run = await ToolRun.ReplayAsync(Expecting(expectation), "--check");

        Assert.Equal((2, 3), (run.ExitCode, run.Lines.Length));
        Assert.EndsWith($"at $.steps[1].expect.{words}", run.Errors);
    }

    [Fact]
    public async Task Letter_case_and_the_notation_of_numbers_make_no_difference()
    {
        var run = await ToolRun.ReplayAsync(Expecting("""{"Orders":{"BID":{"status":"Open"}},"subaccounts":{"Bob/0":{"usdc":1e6}}}"""), "--check");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
    }

    [Theory]
    [InlineData("""{"height":3,"anything":[]}""")]
    [InlineData("5")]
    public async Task Without_the_option_an_expectation_is_ignored(string expectation)
    {
        var run = await ToolRun.ReplayAsync(Expecting(expectation));

        Assert.Equal((0, 3), (run.ExitCode, run.Lines.Length));
    }

    [Theory]
    [InlineData("{}", "no step has an \"expect\"")]
    [InlineData("5", "$.steps[1].expect, expected an object")]
    public async Task A_file_that_gives_nothing_to_compare_is_refused(string expectation, string words) =>
        (await ToolRun.ReplayAsync(Expecting(expectation), "--check")).AssertRefused(words);

    private static string Expecting(string expectation) => Of(Buy("bid", 10), $$$"""{"block":{},"expect":{{{expectation}}}}""", Restart);
}
