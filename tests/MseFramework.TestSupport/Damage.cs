namespace MseFramework.TestSupport;

public static class Damage
{
    private static readonly byte[] Troublesome = "\"',;:\t\r\n&*![]{}#-.019 \0"u8.ToArray();

    /// <summary>The bytes cut short, or with a few changed, removed or repeated.</summary>
    public static byte[] Apply(byte[] sound, Random random)
    {
        var bytes = sound.ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 120));
            var length = Math.Min(random.Next(1, 20), bytes.Count - at);
            switch (random.Next(9))
            {
                case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                case 1: bytes.RemoveRange(at, length); break;
                case 2: bytes.InsertRange(at, bytes.GetRange(at, length)); break;
                case 3 or 4: bytes[at] = (byte)random.Next(256); break;
                default: bytes[at] = Troublesome[random.Next(Troublesome.Length)]; break;
            }
        }
        return [.. bytes];
    }
}
