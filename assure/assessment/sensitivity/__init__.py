"""What if the case is wrong about its oracle, its prior or its count of failures?"""
