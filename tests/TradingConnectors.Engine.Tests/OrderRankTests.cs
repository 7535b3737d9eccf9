using System.Security.Cryptography;
using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class OrderRankTests
{
    [Fact]
    public void An_order_is_encoded_as_the_official_client_encodes_it()
    {
        var order = new Order
        {
            Id = new(new("dydx1kkthjzx90wzu422h8sn585v4sn9xlpzq38q7ve", 0), 2260909858, OrderKind.ShortTerm, new(143)),
            Side = OrderSide.Buy,
            Size = new(3490000000),
            Price = new(28584000000),
            GoodTilBlock = new(18362388),
        };

        Assert.Equal(
            "0a370a2d0a2b64796478316b6b74686a7a783930777a753432326838736e3538357634736e39786c707a713338713776651522bfc286208f01"
            + "10011880d994800d2080f4f4bd6a2894e0e008",
            Convert.ToHexStringLower(OrderRank.Encode(order)));
    }

    [Fact]
    public void At_the_same_good_til_block_the_larger_hash_replaces_the_smaller()
    {
        var byHash = new[] { Buy("alice", 50, 100), Buy("alice", 55, 100), Buy("alice", 50, 110) }
            .OrderBy(order => Convert.ToHexString(SHA256.HashData(OrderRank.Encode(order))), StringComparer.Ordinal)
            .ToArray();
        var chain = new TestChain();
        chain.Place(byHash[1]);

        Assert.Same(ChainError.InvalidReplacement, chain.Engine.Place(byHash[0]));
        Assert.Null(chain.Engine.Place(byHash[2]));
    }
}
