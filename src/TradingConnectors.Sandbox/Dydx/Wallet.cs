using System.Collections.Concurrent;
using NBitcoin;
using TradingConnectors.Dydx;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The throwaway wallet of a place in the list of accounts.</summary>
internal sealed record Wallet(string Address, string PrivateKey, string Mnemonic)
{
    private const int EntropyBytes = 16;

    // Deriving a key is slow by design, so the default accounts come ready, and any other is derived once in a process.
    private static readonly ConcurrentDictionary<int, Wallet> Known = new()
    {
        [0] = new(
            "dydx15nz63d48l7m06akryssqh8cxx782zmn27f9umj",
            "124eb4441ceb80fc008873a3f5576d5d03665142e21165ba1be463c6f7d311a6",
            "eternal runway neck close enforce repair diagram amazing custom fall zebra miss"),
        [1] = new(
            "dydx1r8x0qrax4gsdgrv55zz68jn2d4levt44c78y8r",
            "b13826d1df573e86d29fe53fa2a2be1ae95c08b6e2ab44d5d94ce06df98b4da4",
            "lunch verb wine zone turtle grain wife corn breeze van time stomach"),
        [2] = new(
            "dydx1zlq0kxhec053u6eyyzfgurmunzha853zn0le7y",
            "53273cb7da88f18166dc7780e038b2c01b8cf7c006c6679c3e7fdc491ffa45f3",
            "surround salmon clown cup ridge bitter forward strong rural genuine picture result"),
        [3] = new(
            "dydx19yq809j4f08yv4tt96s4ldl98leuupjajxdgzj",
            "25c636215faa2e2595a5e4d5a8b47c3c6be81f2e59304fa1d9ecaf7f17aed2c6",
            "reform report good magic spy brave weapon enlist gloom imitate talk bid"),
    };

    public static Wallet Of(int index) => Known.GetOrAdd(index, Derive);

    public static Wallet Derive(int index)
    {
        var name = $"dYdX account {index}";
        var phrase = new Mnemonic(Wordlist.English, Convert.FromHexString(HyperliquidAccount.Digits(name, EntropyBytes)[2..]));
        var key = phrase.DeriveExtKey().Derive(KeyPath.Parse("m/44'/118'/0'/0/0")).PrivateKey;
        return new(DydxAddress.Of(key.PubKey.ToBytes()), key.ToHex(), phrase.ToString());
    }
}
