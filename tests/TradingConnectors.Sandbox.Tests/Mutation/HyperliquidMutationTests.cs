using System.Net;
using System.Text;
using TradingConnectors.Sandbox.Hyperliquid;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

[Trait("Category", "Mutation")]
[Slow]
public class HyperliquidMutationTests
{
    public static TheoryData<int> Rounds => MutationRound.All;

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_query_is_answered_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        var queries = HyperliquidSamples.Queries(rig.Inner.Alice.Address);
        await Task.WhenAll(queries.Select(rig.Inner.InfoAsync));

        await rig.WithstandAsync(round, 400, async mutator => (await rig.PostAsync("/info", mutator.Json(mutator.Pick(queries).ToText()))).Status == HttpStatusCode.OK);
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task An_action_that_is_mutated_before_or_after_signing_is_run_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();

        await rig.WithstandAsync(round, 800, async mutator =>
        {
            var isSignedFirst = mutator.Seed % 5 == 0;
            var unsigned = Encoding.UTF8.GetBytes(Unsigned(rig.Inner, mutator).ToText());
            var (status, body) = await rig.PostAsync("/exchange", isSignedFirst ? mutator.Json(Sign(rig.Inner.Alice, unsigned)) : Sign(rig.Inner.Alice, mutator.Json(unsigned)));

            Assert.True(isSignedFirst || !body.Contains("User or API Wallet", StringComparison.Ordinal), $"The mutant did not get past the signature: {body}");
            return status == HttpStatusCode.OK && JsonNode.Parse(body).Text("status") == "ok" && !body.Contains("\"error\"", StringComparison.Ordinal);
        });
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_request_on_the_socket_is_answered_and_the_connection_goes_on(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        var alice = rig.Inner.Alice;
        var subscriptions = HyperliquidSamples.Subscriptions(alice.Address);
        using (var valid = await rig.Inner.ConnectAsync(subscriptions))
        {
            Assert.DoesNotContain("error", valid.Greeting.Select(frame => frame.Text("channel")));
        }

        using var socket = await rig.Inner.ConnectAsync();
        await rig.WithstandAsync(round, 400, async mutator =>
        {
            object request = mutator.Pick(["subscribe", "subscribe", "unsubscribe", "info", "action"]) switch
            {
                "info" => new { method = "post", id = 1, request = new { type = "info", payload = mutator.Pick(HyperliquidSamples.Queries(alice.Address)) } },
                "action" => new { method = "post", id = 2, request = new { type = "action", payload = alice.Sign(Unsigned(rig.Inner, mutator)["action"]!) } },
                var method => new { method, subscription = mutator.Pick(subscriptions) },
            };
            await socket.SendBytesAsync(mutator.Json(Node(request).ToText()));

            var answer = Assert.Single(await socket.DrainAsync(), frame => frame.Text("channel") is "subscriptionResponse" or "post" or "error");
            return answer.Text("channel") != "error";
        });
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_price_is_set_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        string[] pairs = ["ETH-USD", "SOL-USD", "PURR/USDC", "xyz:TSLA-USD"];

        await rig.WithstandAsync(round, 400, async mutator =>
            (await rig.PostAsync("/sandbox/price", mutator.Json(Node(new { tradingPair = mutator.Pick(pairs), price = "3100.5" }).ToText()))).Status == HttpStatusCode.OK);
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_switch_of_faults_is_made_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();

        // Nearly every change to a name is refused, so the body with a number gets most of the turns.
        const string Rate = """{"fault":"latency","rate":0.12345678901234567890123456789}""";
        string[] bodies = ["""{"profile":"mild"}""", """{"fault":"lostReply","once":true}""", Rate, Rate, Rate];

        await rig.WithstandAsync(round, 500, async mutator =>
        {
            var (status, _) = await rig.PostAsync("/sandbox/faults", mutator.Json(Encoding.UTF8.GetBytes(mutator.Pick(bodies))));
            Assert.Equal(HttpStatusCode.OK, (await rig.PostAsync("/sandbox/faults", [.. """{"profile":"none"}"""u8])).Status);
            return status == HttpStatusCode.OK;
        });
    }

    private static JsonObject Unsigned(Rig rig, Mutator mutator)
    {
        var nonce = rig.NextNonce();
        var action = mutator.Pick(HyperliquidSamples.Actions(rig.Bob.Address, nonce));
        return Node(new { action, nonce }).With("expiresAfter", action.ContainsKey("nonce") ? null : mutator.Pick<long?>([null, nonce + 60_000]));
    }

    /// <summary>Signs whatever the sandbox reads in these bytes, and changes none of them.</summary>
    private static byte[] Sign(Trader trader, byte[] unsigned)
    {
        byte[] With(byte[] digest) => unsigned is [(byte)'{', .. var members] ? [.. "{\"signature\":"u8, .. Encoding.UTF8.GetBytes(Node(trader.Signature(digest)).ToText()), (byte)',', .. members] : unsigned;

        var placeholder = With(Digests.Keccak([]));
        try
        {
            return JsonInput.TryParse(placeholder) is { } body ? With(Envelope.Read(body).Digest()) : placeholder;
        }
        catch (MalformedRequestException)
        {
            return placeholder;
        }
    }
}
