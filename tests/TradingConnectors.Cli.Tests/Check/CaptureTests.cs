using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using TradingConnectors.Testing;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli.Tests;

public sealed class CaptureTests : IDisposable
{
    private const string Address = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";

    private readonly TemporaryFolder _folder = new();

    private string FilePath => _folder.PathOf("capture.jsonl");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_capture_of_Hyperliquid_has_the_orders_story_and_no_key_signature_or_address()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        var account = rig.Sandbox.Hyperliquid.Accounts[0];

        var output = await rig.RunAsync("--trade", "--capture", FilePath);

        output.AssertNoneFailed();
        var signatures = rig.Actions.SelectMany(action => Regex.Matches(action, "\"[rs]\":\"0x([0-9a-f]+)\"")).Select(match => match.Groups[1].Value.PadLeft(64, '0')).ToList();
        Assert.NotEmpty(signatures);
        var capture = AssertLacks([.. signatures.Append(account.PrivateKey[2..]).Append(account.Address[2..]).Select(Convert.FromHexString)]);
        Array.ForEach(["\"tif\":\"Alo\"", "duplicate nonce", "\"channel\":\"orderUpdates\"", "\"user\":\"[address 1]\"", "\"check\":\"order-cleanup\""], words => Assert.Contains(words, capture));
        Assert.DoesNotContain(account.PrivateKey[2..12], output.Run.Output + output.Run.Errors);
    }

    [Fact]
    public async Task A_capture_of_dYdX_has_the_transactions_contents_and_no_key_signature_or_address()
    {
        const int SignatureLength = 64;
        const int ModeLength = 2;
        await using var rig = await CheckRig.StartAsync("dydx");
        var account = rig.Sandbox.Dydx.Accounts[0];

        var output = await rig.RunAsync("--trade", "--capture", FilePath);

        output.AssertNoneFailed();
        var signatures = rig.Actions.Select(action => Encoding.Latin1.GetBytes(action)[^(SignatureLength + ModeLength)..^ModeLength]).ToList();
        Assert.NotEmpty(signatures);
        var publicKey = Secp256k1Key.Parse(account.PrivateKey, "The key").CompressedPublicKey();
        var capture = AssertLacks([.. signatures, publicKey, Convert.FromHexString(account.PrivateKey[^64..]), Encoding.ASCII.GetBytes(account.Address), Encoding.ASCII.GetBytes(account.Mnemonic)]);
        Array.ForEach(["MsgPlaceOrder", "MsgCancelOrder", "\"owner\":\"[address 1]\"", "\"signatures\":[\"[removed]\"]", "/v4/addresses/[address 1]"], words => Assert.Contains(words, capture));

        // The indexer's ids and a transaction's hash would lead to the address.
        Assert.DoesNotMatch("(?i)[0-9a-f]{8}-[0-9a-f]{4}-|[0-9a-f]{64}", capture);
    }

    [Fact]
    public async Task A_failed_run_is_captured_without_the_secrets_that_an_error_quotes()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        var account = rig.Sandbox.Hyperliquid.Accounts[0];
        byte[][] secrets = [Convert.FromHexString(account.Address[2..]), Convert.FromHexString(account.PrivateKey[2..])];
        rig.Proxy.Answer("/info {", 500, $"Refused: {string.Join(' ', secrets.SelectMany(Spellings))}");

        (await rig.RunAsync("--capture", FilePath)).AssertFailed("api", "Refused");

        Assert.Contains("Refused: ", AssertLacks(secrets));
    }

    [Theory]
    [InlineData("User " + Address + " does not exist", "User [address 1] does not exist")]
    [InlineData("5AAEB6053F3E94C9B9A09F33669435E7EF1BEAED and " + Address, "[address 1] and [address 1]")]
    [InlineData("cut short: 0x5aAeb6053F3E94…", "cut short: [removed]…")]
    [InlineData("%30%78%35%61%41eb6053F3E94C9b9A09f33669435E7Ef1BeAed", "[address 1]")]
    [InlineData(@"0x5aAeb605\u0033F3E94C9b9A09f\\u00333669435E7Ef1BeAed", "[address 1]")]
    [InlineData("DYDX15NZ63D48L7M06AKRYSSQH8CXX782ZMN27F9UMJ/0", "[address 1]/0")]
    [InlineData("price 0.12345678901234567890123456789012345678 positionIncreaseAtOpenInterestCapRejected", "price 0.12345678901234567890123456789012345678 positionIncreaseAtOpenInterestCapRejected")]
    public void An_address_is_found_however_it_is_written_and_other_text_stays(string text, string expected)
    {
        var redactor = new Redactor();
        redactor.AddIdentity(Convert.FromHexString(Address[2..]));

        Assert.Equal(expected, redactor.Anonymize(text));
    }

    [Fact]
    public void A_url_loses_its_password_and_its_access_token() => Assert.Equal(
        "https://node.example/[removed]/v4/orderbooks/perpetualMarket/BTC-USD?key=[removed]",
        new Redactor().Anonymize(new Uri("https://me:secret@node.example/k3Jd92mZq81LpXw7/v4/orderbooks/perpetualMarket/BTC-USD?key=a1b2c3d4e5f6g7h8i9")));

    [Fact]
    public void A_flood_of_frames_is_cut_off_and_leaves_room_for_later_requests()
    {
        var url = new Uri("http://127.0.0.1/info");
        using (var capture = new CaptureFile(FilePath, new Redactor()))
        {
            var frame = Encoding.ASCII.GetBytes(new string(' ', 2_000_000));
            for (var count = 0; count < 40; count++)
            {
                capture.Add(url, SocketEvent.Received, frame);
            }

            capture.Add(new HttpCall(HttpMethod.Post, url, "\"the last request\""u8.ToArray()));
            capture.Save([]);
        }

        Assert.InRange(new FileInfo(FilePath).Length, 1, CaptureFile.MaxBytes);
        Assert.Matches("the last request.*\n.*\"left_out\":[1-9]", File.ReadAllText(FilePath)[^1000..]);
    }

    private static IEnumerable<string> Spellings(byte[] secret)
    {
        var hex = Convert.ToHexStringLower(secret);
        yield return hex;
        foreach (var bytes in new[] { secret, Encoding.ASCII.GetBytes(hex) })
        {
            for (var skipped = 0; skipped < 3; skipped++)
            {
                yield return Convert.ToBase64String(bytes[skipped..]);
            }
        }
    }

    /// <summary>Searches the capture for any sixteen characters of each secret, as text, hexadecimal or base64.</summary>
    private string AssertLacks(byte[][] secrets)
    {
        const int Stretch = 16;
        var capture = File.ReadAllText(FilePath);
        Assert.All(File.ReadLines(FilePath), line => Assert.True(JsonElement.Parse(line).TryGetProperty("kind", out _)));
        foreach (var spelling in secrets.SelectMany(secret => Spellings(secret).Append(Encoding.Latin1.GetString(secret))))
        {
            for (var start = 0; start + Stretch <= spelling.Length; start++)
            {
                Assert.DoesNotContain(spelling.Substring(start, Stretch), capture, StringComparison.OrdinalIgnoreCase);
            }
        }

        return capture;
    }
}
