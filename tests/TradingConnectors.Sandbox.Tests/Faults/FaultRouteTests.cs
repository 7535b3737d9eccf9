using System.Net;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Tests;

public sealed class FaultRouteTests
{
    private const string Route = "/sandbox/faults";

    [Fact]
    public async Task The_route_shows_the_profile_of_the_options_and_switches_it()
    {
        await using var rig = await Rig.StartAsync(options => options.Faults = FaultProfile.Harsh);

        var harsh = await ReadAsync(rig);
        var mild = await ChangeAsync(rig, """{"profile":"Mild"}""");
        var none = await ChangeAsync(rig, """{"profile":"none"}""");

        Assert.Equal(["harsh", "mild", "none"], new[] { harsh, mild, none }.Select(plan => plan.Text("profile")));
        Assert.Equal([0.02m, 0.002m, 0], new[] { harsh, mild, none }.Select(plan => plan.Number("faults.sequenceTaken.rate")));
        Assert.Equal(Enum.GetValues<Fault>().Length, harsh["faults"]!.AsObject().Count(fault => fault.Value.Number("rate") > 0));
    }

    [Fact]
    public async Task Single_faults_are_armed_and_counted_and_never_hit_the_control_routes()
    {
        await using var rig = await Rig.StartAsync();

        await ChangeAsync(rig, """{"fault":"serverErrorBefore","rate":1}""");
        var armed = await ChangeAsync(rig, """{"once":true,"fault":"rateLimitBefore"}""");

        Assert.Equal(("custom", """{"rate":0,"harshRate":0.02,"armedOnce":1,"timesFired":0}"""), (armed.Text("profile"), armed.At("faults.rateLimitBefore").ToText()));
        Assert.Equal(rig.Server.InfoJson, await rig.Http.GetStringAsync("/sandbox/info", Cancellation));
        Assert.Equal(HttpStatusCode.OK, (await rig.PostAsync("/sandbox/price", """{"tradingPair":"ETH-USD","price":"2850"}""")).Status);
        Assert.Equal((HttpStatusCode.TooManyRequests, "null"), await rig.PostAsync("/info", """{"type":"meta"}"""));
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "503 Service Unavailable"), await rig.PostAsync("/info", """{"type":"meta"}"""));
        var plan = await ReadAsync(rig);
        Assert.Equal("""{"rate":0,"harshRate":0.02,"armedOnce":0,"timesFired":1}""", plan.At("faults.rateLimitBefore").ToText());
        Assert.Equal("""{"rate":1,"harshRate":0.02,"armedOnce":0,"timesFired":1}""", plan.At("faults.serverErrorBefore").ToText());
    }

    [Theory]
    [InlineData("""{"profile":"wild\u001b"}""", """There is no profile "wild?". The choices are none, mild, harsh.""")]
    [InlineData("""{"fault":"3","once":true}""", """There is no fault "3". The choices are latency, lostRequest,""")]
    [InlineData("""{"fault":"latency","rate":1.5}""", "A fault's rate is a number from 0 to 1.")]
    [InlineData("""{"fault":"latency","rate":1e999}""", "A fault's rate is a number from 0 to 1.")]
    [InlineData("""{"fault":"latency","rate":"0.5"}""", "A fault's rate is a number from 0 to 1.")]
    [InlineData("""{"fault":"latency"}""", "The body must look like")]
    [InlineData("""{"fault":"latency","once":false}""", "The body must look like")]
    [InlineData("""{"profile":"harsh","fault":"latency","rate":1}""", "The body must look like")]
    [InlineData("""{"profile":null}""", "The body must look like")]
    [InlineData("[]", "The body must look like")]
    public async Task A_bad_change_is_refused_with_its_cause_and_changes_nothing(string body, string cause)
    {
        await using var rig = await Rig.StartAsync(options => options.Faults = FaultProfile.Mild);
        var before = await ReadAsync(rig);

        var (status, text) = await rig.PostAsync(Route, body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.StartsWith(cause, text);
        Assert.Equal(before.ToText(), (await ReadAsync(rig)).ToText());
    }

    [Fact]
    public async Task The_same_seed_fails_the_same_requests()
    {
        static async Task<string> OutcomesAsync(int seed)
        {
            await using var rig = await Rig.StartAsync(options => options.Seed = seed);
            rig.Server.Faults.Arm(Fault.ServerErrorBefore, 0.5);
            var outcomes = new List<HttpStatusCode>();
            while (outcomes.Count < 30)
            {
                outcomes.Add((await rig.PostAsync("/info", """{"type":"exchangeStatus"}""")).Status);
            }

            return string.Join(' ', outcomes);
        }

        var first = await OutcomesAsync(5);

        Assert.Equal(first, await OutcomesAsync(5));
        Assert.NotEqual(first, await OutcomesAsync(6));
    }

    [Fact]
    public async Task A_profile_that_does_not_exist_is_refused_at_the_start()
    {
        var refusal = await Assert.ThrowsAsync<ArgumentException>(() => Rig.StartAsync(options => options.Faults = (FaultProfile)9));

        Assert.Equal("SandboxOptions.Faults must be None, Mild or Harsh.", refusal.Message);
    }

    private static async Task<JsonNode> ReadAsync(Rig rig) => JsonNode.Parse(await rig.Http.GetStringAsync(Route, Cancellation))!;

    private static async Task<JsonNode> ChangeAsync(Rig rig, string body)
    {
        var (status, text) = await rig.PostAsync(Route, body);
        Assert.True(status == HttpStatusCode.OK, text);
        return JsonNode.Parse(text)!;
    }
}
