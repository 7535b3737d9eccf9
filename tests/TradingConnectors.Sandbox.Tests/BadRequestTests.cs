using System.Net;

namespace TradingConnectors.Sandbox.Tests;

public class BadRequestTests
{
    private const string WrongShape = "Failed to deserialize the JSON body into the target type";

    [Theory]
    [InlineData("", 400)]
    [InlineData("""{"type":"meta" """, 400)]
    [InlineData("""{"type":"\ud800"}""", 400)]
    [InlineData("""{"type":"meta","type":"meta"}""", 400)]
    [InlineData("""{"type":"meta","x":[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]}""", 400)]
    [InlineData("[]", 422)]
    [InlineData("""{"type":"nonsense"}""", 422)]
    [InlineData("""{"type":"openOrders","user":"0x12"}""", 422)]
    [InlineData("""{"type":"l2Book","coin":"ETH","nSigFigs":99999999999}""", 422)]
    [InlineData("""{"type":"fundingHistory","coin":"ETH","startTime":1e400}""", 422)]
    [InlineData("""{"type":"meta","dex":"abc"}""", 500)]
    [InlineData("""{"type":"l2Book","coin":"DOGE"}""", 200)]
    public async Task A_bad_info_request_gets_its_status_over_http_and_an_error_on_the_socket(string body, int status)
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync();

        Assert.Equal((HttpStatusCode)status, (await rig.PostAsync("/info", body)).Status);
        Assert.StartsWith("Error parsing JSON into valid websocket request", (await socket.AskAsync(body)).Single().Text("data"));
    }

    [Theory]
    [InlineData("\"2900\"", "2900")]
    [InlineData("\"2900\"", "\"-2900\"")]
    [InlineData("\"2900\"", "\"2.9e3\"")]
    [InlineData("\"2900\"", "\"79228162514264337593543950336\"")]
    [InlineData("\"Gtc\"", "\"Fok\"")]
    [InlineData("\"Gtc\"", "\"0\"")]
    [InlineData("\"a\":1", "\"a\":4294967296")]
    [InlineData("\"a\":1", "\"a\":1.5")]
    [InlineData("\"limit\"", "\"market\"")]
    [InlineData("\"order\"", "\"orders\"")]
    public async Task An_action_of_the_wrong_shape_gets_the_exchanges_plain_text(string part, string replacement)
    {
        await using var rig = await Rig.StartAsync();
        var body = rig.Alice.Sign(new { type = "order", orders = new[] { Buy(1, 2900) }, grouping = "na" }).ToJsonString();

        Assert.Equal((HttpStatusCode.UnprocessableEntity, WrongShape), await rig.PostAsync("/exchange", body.Replace(part, replacement, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_body_must_be_labelled_as_json()
    {
        await using var rig = await Rig.StartAsync();

        using var response = await rig.Http.PostAsync("/info", new StringContent("""{"type":"meta"}"""), Cancellation);

        Assert.Equal(HttpStatusCode.UnsupportedMediaType, response.StatusCode);
    }

    [Fact]
    public async Task No_extreme_value_in_any_field_of_a_signed_action_breaks_the_server()
    {
        await using var rig = await Rig.StartAsync(options => (options.SimulatedMarket, options.Accounts[0]) = (true, new() { TradedVolume = 1_000_000 }));
        object[] actions =
        [
            new { type = "order", orders = new[] { Buy(1, 3100), Buy(1, 3100).Trigger("sl", 3100) }, grouping = "na" },
            new { type = "modify", oid = 1, order = Sell(100, 0.1m, asset: Purr), a = true },
            new { type = "twapOrder", twap = new { a = Eth, b = true, s = "1", r = false, m = 5, t = true } },
            new { type = "updateLeverage", asset = Eth, isCross = true, leverage = 5 },
            new { type = "scheduleCancel", time = 1 },
        ];
        string[] values = ["0", "-1", "4294967295", "18446744073709551615", "\"0\"", "\"10000000000\"", "\"9999999999999999999999999999\"", "\"0.000000000000000000000000001\"", "null", "[]", "{}"];

        foreach (var (action, field, value) in from action in actions from field in Enumerable.Range(0, Leaves(Node(action)).Count()) from value in values select (action, field, value))
        {
            var changed = Node(action);
            Leaves(changed).ElementAt(field).ReplaceWith(JsonNode.Parse(value));
            var (status, _) = await rig.PostAsync("/exchange", rig.Alice.Sign(changed).ToJsonString());
            Assert.True(status is HttpStatusCode.OK or HttpStatusCode.UnprocessableEntity, $"{status} for {changed.ToText()}");
        }

        rig.Pass(1);
        Assert.NotEmpty(await rig.Alice.FillsAsync());
    }

    private static IEnumerable<JsonNode> Leaves(JsonNode node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Leaves(field.Value!)),
        JsonArray items => items.SelectMany(item => Leaves(item!)),
        _ => [node],
    };
}
