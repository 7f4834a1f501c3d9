using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MseFramework.Storage;

namespace MseFramework.Sharding;

/// <summary>
/// Finished shards. Each file has a line that names its format, work, number and checksum, and then its body.
/// </summary>
/// <param name="folder">The folder that the user knows.</param>
/// <param name="subfolder">The one in it that holds the files.</param>
/// <param name="work">Everything that decides the shards.</param>
internal sealed class ShardStore(string folder, string subfolder, string work)
{
    private const string Extension = ".shard";

    /// <summary>How many hexadecimal digits of a SHA-256 hash are kept.</summary>
    private const int DigestLength = 16;

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly string location = Path.Combine(folder, subfolder);
    private readonly string identity = Digest(Encoding.UTF8.GetBytes(work));

    public string Folder => folder;

    /// <summary>Whether only their owner may read them.</summary>
    public bool IsPrivate { get; init; }

    /// <summary>How many files belong to other work. They are left alone.</summary>
    public int Foreign => FilesIn(location).Count(IsForeign);

    /// <summary>The shards that have a file, sound or not.</summary>
    public IEnumerable<int> Present => FilesIn(location).Where(file => !IsForeign(file)).Select(NumberOf).OfType<int>();

    /// <summary>Deletes the shards of any work from this subfolder, and nothing else.</summary>
    public static void Clear(string folder, string subfolder) => WriteFailure.Explain(folder, () =>
    {
        var location = new DirectoryInfo(Path.Combine(folder, subfolder));
        // A folder may come from somebody else, and its links must not lead us to files elsewhere.
        if (!location.Exists || location.LinkTarget is not null)
            return;
        WholeFile.ClearLeftovers(location.FullName);
        foreach (var file in FilesIn(location.FullName).Where(file => NumberOf(file) is not null))
            File.Delete(file);
        WholeFile.RemoveIfEmpty(location.FullName);
    });

    public void Save(int shard, byte[] body) => WriteFailure.Explain(folder, () =>
    {
        if (IsPrivate && !OperatingSystem.IsWindows())
            Directory.CreateDirectory(location, OwnerOnly);
        WholeFile.Write(PathOf(shard), [.. Header(shard, body), .. body]);
    });

    /// <summary>Removes what killed tasks left half written. Tasks that are still at work lose nothing.</summary>
    public void ClearLeftovers() => WriteFailure.Explain(folder, () => WholeFile.ClearLeftovers(location));

    public bool IsDamaged(int shard) => File.Exists(PathOf(shard)) && !Has(shard);

    public bool Has(int shard) => Load(shard) is not null;

    /// <returns>Null if the shard is absent or damaged.</returns>
    public byte[]? Load(int shard)
    {
        if (!File.Exists(PathOf(shard)))
            return null;
        var content = File.ReadAllBytes(PathOf(shard));
        var headerLength = Array.IndexOf(content, (byte)'\n') + 1;
        var body = content[headerLength..];
        return content.AsSpan().StartsWith(Header(shard, body)) ? body : null;
    }

    private static string Digest(ReadOnlySpan<byte> content) =>
        Convert.ToHexStringLower(SHA256.HashData(content))[..DigestLength];

    private static string[] FilesIn(string location) =>
        Directory.Exists(location) ? Directory.GetFiles(location, $"*{Extension}") : [];

    private static int? NumberOf(string file) =>
        Path.GetFileNameWithoutExtension(file).Split('-') is [{ Length: DigestLength }, var digits]
        && int.TryParse(digits, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private bool IsForeign(string file) => !Path.GetFileName(file).StartsWith(identity, StringComparison.Ordinal);

    private string PathOf(int shard) => Path.Combine(location, $"{identity}-{shard:00000}{Extension}");

    private byte[] Header(int shard, byte[] body) =>
        Encoding.UTF8.GetBytes($"mse-shard 1 {identity} {shard} {Digest(body)}\n");
}
