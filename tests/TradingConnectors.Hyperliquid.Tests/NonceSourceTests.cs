namespace TradingConnectors.Hyperliquid.Tests;

public sealed class NonceSourceTests
{
    private readonly string _signer = Guid.NewGuid().ToString();

    [Fact]
    public void Threads_that_share_a_key_and_a_millisecond_get_consecutive_nonces()
    {
        var nonces = new long[50_000];

        Parallel.For(0, nonces.Length, index => nonces[index] = NonceSource.For(_signer).Next(1000));

        Assert.Equal(Enumerable.Range(1000, nonces.Length).Select(nonce => (long)nonce), nonces.Order());
    }

    [Fact]
    public void Nonces_follow_the_clock_forwards_and_never_back() =>
        Assert.Equal([1000, 5000, 5001], new long[] { 1000, 5000, 2000 }.Select(NonceSource.For(_signer).Next));
}
