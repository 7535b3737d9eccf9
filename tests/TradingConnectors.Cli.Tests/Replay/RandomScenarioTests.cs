using System.Text.Json;
using TradingConnectors.Testing;
using static TradingConnectors.Cli.Tests.Script;

namespace TradingConnectors.Cli.Tests;

[Slow]
public class RandomScenarioTests
{
    private static readonly string[] TimesInForce = ["none", "none", "none", "ioc", "postOnly"];
    private static readonly string[] Owners = ["alice/0", "bob/0", "alice/0", "bob/0", "penniless/0"];

    [Fact]
    public async Task The_labels_account_for_the_book_after_every_step()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var (steps, orders) = Draw(new(seed));
            var run = await ToolRun.ReplayAsync(Of([.. steps]));

            Assert.Equal("", run.Errors);
            Assert.All(run.Lines, line => AssertConsistent(seed, line, orders));
        }
    }

    private static (List<string> Steps, Dictionary<string, Terms> Orders) Draw(Random random)
    {
        var steps = new List<string>();
        var orders = new Dictionary<string, Terms>();
        var height = 1;
        while (steps.Count < 60)
        {
            var expiry = $"{Until(height + random.Next(1, 42))},\"goodTilBlockTime\":{height + random.Next(1, 60)}";
            var blocks = random.Next(5) == 0 ? random.Next(1, 41) : 1;
            var roll = random.Next(20);
            height += roll < 3 ? blocks : 0;
            steps.Add(roll switch
            {
                < 3 => Block($"\"count\":{blocks}"),
                3 => Restart,
                4 when orders.Count > 0 => Cancel($"o{random.Next(orders.Count)}", expiry),
                _ => DrawOrder(random, orders, expiry),
            });
        }

        return (steps, orders);
    }

    private static string DrawOrder(Random random, Dictionary<string, Terms> orders, string expiry)
    {
        var label = $"o{orders.Count}";
        var terms = orders[label] = new(random.Next(2) == 0 ? "buy" : "sell", random.Next(1, 30), random.Next(4) == 0 ? "longTerm" : "shortTerm");
        var more = $"{expiry},\"kind\":\"{terms.Kind}\",\"timeInForce\":\"{TimesInForce[random.Next(TimesInForce.Length)]}\"";
        return Place(label, Owners[random.Next(Owners.Length)], terms.Side, terms.Size, more, random.Next(2));
    }

    private static void AssertConsistent(int seed, JsonElement line, Dictionary<string, Terms> orders)
    {
        var resting = new Dictionary<string, int> { ["buy"] = 0, ["sell"] = 0 };
        foreach (var order in line.GetProperty("orders").EnumerateObject())
        {
            var terms = orders[order.Name];
            var status = order.Value.GetProperty("status").GetString();
            var unfilled = terms.Size - order.Value.GetProperty("filled").GetInt32();
            Assert.True(status == "filled" ? unfilled == 0 : unfilled > 0, $"seed {seed}: {order}");
            Assert.True(status != "open" || order.Value.GetProperty("stored").GetBoolean() == (terms.Kind == "longTerm"), $"seed {seed}: {order}");
            resting[terms.Side] += status == "open" ? unfilled : 0;
        }

        int Depth(string side) => line.GetProperty("books").GetProperty("0").GetProperty(side).EnumerateArray().Sum(level => level[1].GetInt32());
        Assert.Equal((seed, Depth("bids"), Depth("asks")), (seed, resting["buy"], resting["sell"]));
    }

    private sealed record Terms(string Side, int Size, string Kind);
}
